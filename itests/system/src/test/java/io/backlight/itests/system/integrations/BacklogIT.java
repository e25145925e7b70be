package io.backlight.itests.system.integrations;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Commands wait at Mosquitto while the gateway is away. The simulator's own record is the witness. */
class BacklogIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").broker(broker.url());

    private final Path record = gateway.data().resolve("record.jsonl");

    @Test
    void sixHundredCommandsThatEndWhereTheyBeganLeaveTheLightAlone() {
        gateway.simulated("lobby", "ISL97673")
                .configure("backlight.bus.sim-lobby", "chip = ISL97673", "record = " + record)
                .start();
        client.await(gateway.topic("lobby", "availability"), "online");
        client.request(gateway.topic("lobby", "set"), "20");
        gateway.stop();
        int before = levels().size();
        for (int i = 0; i < 600; i++) {
            client.send(gateway.topic("lobby", "set"), TestClient.message(i % 2 == 0 ? "OFF" : "100"));
        }
        client.publish(gateway.topic("lobby", "set"), "20");

        gateway.start();

        List<ReceivedMessage> replies = client.await(0, gateway.topic("lobby", "reply"), 601, any -> true);
        assertThat(replies.subList(0, 600)).allMatch(reply -> reply.matches("{'ok':true,'superseded':true}"));
        assertMatches(replies.get(600).json(), "{'ok':true,'state':{'state':'ON','brightness':20}}");
        assertThat(levels().subList(before - 1, levels().size())).containsOnly(0.2);
    }

    @Test
    void ofFourHundredGroupCommandsForSixtyFourDisplaysTheNewestWinsAndAllAreAnswered() {
        gateway.configure(
                "backlight.bus.sim-rack",
                "chip = ISL97673",
                "muxes = 0x70,0x71,0x72,0x73,0x74,0x75,0x76,0x77",
                "record = " + record);
        for (int mux = 0; mux < 8; mux++) {
            gateway.configure("backlight.bus.mux-m" + mux, "bus = rack", "address = 0x7" + mux);
            for (int port = 0; port < 8; port++) {
                gateway.configure("backlight.display-d" + mux + port, "bus = m" + mux + "." + port, "chip = ISL97673");
            }
        }
        gateway.start();
        client.await(0, gateway.topic("+", "availability"), 64, each -> each.matches("online"));
        gateway.stop();
        int before = levels().size();
        for (int i = 1; i < 400; i++) {
            client.send(
                    "backlight/groups/all/set",
                    TestClient.message("{\"id\":" + i + ",\"brightness\":" + i % 100 + "}"));
        }
        client.publish("backlight/groups/all/set", "{\"id\":400,\"brightness\":60}");

        gateway.start();

        List<JsonNode> replies = client.await(0, gateway.topic("+", "reply"), 25_600, any -> true).stream()
                .map(ReceivedMessage::json)
                .toList();
        assertThat(replies).allMatch(reply -> reply.path("ok").asBoolean());
        assertThat(replies.stream()
                        .map(reply -> reply.path("display").asText() + " " + reply.path("id"))
                        .distinct()
                        .count())
                .isEqualTo(25_600);
        List<Double> levels = levels();
        assertThat(levels.subList(before, levels.size()))
                .filteredOn(light -> light > 0)
                .hasSize(64)
                .containsOnly(0.6);
    }

    private List<Double> levels() {
        return Sandbox.io(() -> Files.readAllLines(record)).stream()
                .map(Jsons::strict)
                .filter(line -> line.has("light"))
                .map(line -> line.path("light").asDouble())
                .toList();
    }
}
