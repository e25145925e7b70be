package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Files caught in the middle, and changes that would strand the packaged gateway. */
class ConfigSafetyIT {
    private static final String LARGEST_BOARD =
            "{'chip':'ISL97673','ganged':16,'muxes':'0x70,0x71,0x72,0x73,0x74,0x75,0x76,0x77'}";

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .configure("backlight.gateway", "incomplete.wait.s = 600", "id = gw")
            .broker(broker.url(), "remote.config = true")
            .configure("backlight.remote", "undo.after.s = 5")
            .simulated("lobby", "ISL97673", "rset.ohms = 20100", "current.limit.ma = 10");

    @Test
    void filesThatAreCutOrAwayHarmNeitherTheLightNorTheLevelNorTheLink() throws IOException {
        start();
        assertMatches(client.request(gateway.topic("lobby", "set"), "40"), "{'ok':true}");
        JsonNode configs = ask("get", "{}").get("configs");
        JsonNode changes = client.request(gateway.topic("sim/lobby/set"), "{}").at("/sim/lightChanges");
        Map<Path, String> files = new HashMap<>();
        try (var all = Files.newDirectoryStream(gateway.config())) {
            for (Path file : all) {
                String text = Files.readString(file);
                files.put(file, text);
                Files.writeString(file, text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1));
            }
        }
        client.await(0, gateway.topic("info"), info -> info.text().contains("'current.limit.ma' is gone"));
        assertThat(ask("get", "{}").get("configs")).isEqualTo(configs);
        gateway.kill();
        start();
        assertThat(ask("get", "{}").get("configs")).isEqualTo(configs);

        int mark = client.mark();
        assertMatches(client.request(gateway.topic("lobby", "set"), "OFF"), "{'ok':true}");
        Sandbox.delete(gateway.config());
        gateway.awaitLog("does not exist");
        Files.createDirectory(gateway.config());
        gateway.awaitLog("holds no .cfg file");
        gateway.configure("backlight.remote", "undo.after.s = 5");
        gateway.awaitLog("are missing");
        int mended = client.mark();
        files.forEach((file, text) -> Sandbox.write(file, text));
        gateway.configure("backlight.journal", "max.events = 1000").awaitLog("Applied backlight.journal");

        assertMatches(client.request(gateway.topic("lobby", "set"), "ON"), "{'ok':true}");
        client.await(mended, gateway.topic("lobby", "state"), "{'state':'ON','brightness':40}");
        assertMatches(
                client.request(gateway.topic("sim/lobby/set"), "{}"),
                "{'sim':{'lightChanges':" + (changes.asInt() + 2) + "}}");
        assertThat(client.received(mark, gateway.topic("status"))).isEmpty();
    }

    @Test
    void aWrongUrlIsUndoneThoughItAlsoDeletedADisplayWithNoBus() {
        gateway.configure("backlight.display-old", "bus = gone", "chip = ISL97673");
        start();
        String nowhere = "tcp://" + Sandbox.LOOPBACK + ":" + Sandbox.freePort();
        ask(
                "set",
                "{'id':'cut','delete':['backlight.display-old'],'set':{'backlight.mqtt-main':{'url':'" + nowhere
                        + "'}}}");

        client.await(gateway.topic("config/reply"), "{'id':'cut','error':{'code':'undone'}}");
        assertMatches(ask("get", "{}"), "{'configs':{'backlight.display-old':{'bus':'gone'}}}");
    }

    @Test
    void whatWouldStrandOrDeceiveIsRefused() {
        gateway.configure("backlight.bus.i2c-main", "device = /dev/i2c-250")
                .configure("backlight.bus.mux-row", "bus = lobby");
        start();
        Map.of(
                        "{'set':{'backlight.mqtt-main':{'remote.config':false}}}",
                        "nothing could switch it on again",
                        buses(270, "{'chip':'ISL97673'}"),
                        "at most 256 configurations",
                        buses(17, LARGEST_BOARD),
                        "at most 16384 simulated chips",
                        "{'delete':['backlight.bus.i2c-main'],'set':{'backlight.bus.sim-main':{'chip':'ISL97673'}}}",
                        "name of a real bus",
                        "{'set':{'backlight.bus.sim-row.0':{'chip':'ISL97673'}}}",
                        "name of a real bus")
                .forEach((request, why) -> assertThat(
                                ask("set", request).at("/error/message").asText())
                        .contains(why));

        gateway.configure("backlight.bus.sim-main", "chip = ISL97673");
        assertThat(gateway.check().output()).contains("backlight.bus.sim-main.cfg: 'main' is the name of a real bus");
    }

    @Test
    void aChangeThatExhaustsTheHeapIsUndone() {
        gateway.environment("BACKLIGHT_JAVA_OPTS", "-Xmx10m -Xmn1m");
        start();
        client.publish(gateway.topic("config/set"), buses(15, LARGEST_BOARD).replace('\'', '"'));
        assertThat(gateway.process().awaitExit()).isNotZero();
        for (int i = 0; i < 2; i++) {
            assertThat(Child.run(gateway.command()).output()).contains("OutOfMemoryError");
        }

        start();
        client.await(0, gateway.topic("info"), info -> info.text().contains("was undone"));
        assertMatches(ask("get", "{}"), "{'overridden':[]}");
    }

    private static String buses(int count, String settings) {
        return IntStream.range(0, count)
                .mapToObj(i -> "'backlight.bus.sim-b" + i + "':" + settings)
                .collect(Collectors.joining(",", "{'set':{", "}}"));
    }

    private void start() {
        int mark = client.mark();
        gateway.start();
        client.await(mark, gateway.topic("status"), "online");
        client.await(mark, gateway.topic("lobby", "availability"), "online");
    }

    private JsonNode ask(String verb, String request) {
        return client.request(gateway.topic("config/" + verb), request);
    }
}
