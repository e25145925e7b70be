package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.Retained;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What is written for dashboard builders, held against a real gateway. */
class DocumentsIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw1")
            .broker(broker.url(), "remote.config = true", "remote.admin = true")
            .simulated("lobby", "ISL97673", "rset.ohms = 20.1k", "channel.sets = red:0-1", "groups = night")
            .configure("backlight.schedule-shop", "displays = lobby", "rules = 07:30 -> 80 over 10m; 12:00 -> ambient")
            .configure("backlight.display-broken", "chip = nothing");

    private final AsyncApi api = new AsyncApi();

    @Test
    void theManualsCommandsWorkAndEveryMessageFitsTheAsyncApiDocument() throws IOException {
        gateway.start();
        client.await(gateway.topic("lobby", "availability"), "online");

        for (String line : Files.readAllLines(Checkout.root().resolve("docs/mqtt.md"))) {
            if (line.startsWith("mosquitto_pub ") || line.startsWith("mosquitto_rr ")) {
                int mark = client.mark();
                Child.Result result = Child.run("sh", "-c", line.replaceFirst(" ", " -p " + broker.port() + " "));
                assertThat(result.status()).as(line).isZero();
                assertThat(client.await(mark, "#", each -> each.text().contains("\"ok\":"))
                                .text())
                        .as(line)
                        .contains("\"ok\":true");
            }
        }
        client.await(gateway.topic("events"), "{'type':'channel-failed'}");
        answered("display/attic/set", "40");
        answered("display/lobby/set", "{'sequence':{'steps':['red',[2]],'step.ms':500}}");
        answered("sim/lobby/set", "{'thermal':true}");
        client.await(gateway.topic("events"), "{'type':'thermal-shutdown'}");
        answered("sim/lobby/set", "{'unplugged':true}");
        client.await(gateway.topic("lobby", "availability"), "offline");
        answered("sim/attic/set", "{}");
        answered("admin/logs", "{'lines':5}");
        answered("admin/diagnose", "{'display':'lobby'}");
        answered("config/set", "{'set':{'backlight.display-lobby':{'poll.ms':'never'}}}");
        answered("config/set", "{'set':{'backlight.display-lobby':{'poll.ms':'50'}}}");
        answered("config/rollback", "{}");
        answered("config/get", "{}");
        answered("admin/update", "{'action':'status','attempt':'a'}");
        answered("admin/update", "{'action':'install','attempt':'a','sha256':'" + "0".repeat(64) + "'}");
        client.await(gateway.topic("info"), "{'displays':[{'name':'lobby'}]}");
        client.await(gateway.topic("lobby", "telemetry"), "{'display':'lobby'}");

        answered("admin/restart", "{'id':1}");

        List<ReceivedMessage> all = client.received(0, "backlight/#").stream()
                .filter(each -> !each.topic().startsWith("backlight/replies/"))
                .toList();
        assertThat(all)
                .allSatisfy(each ->
                        assertThat(api.violations(each.topic(), each.text())).isEmpty());
        assertThat(all).map(each -> api.channelOf(each.topic())).hasSameElementsAs(api.channels());
        assertThat(Retained.at(broker).keySet())
                .map(api::channelOf)
                .hasSameElementsAs(
                        api.channels().stream().filter(api::isRetained).toList());
        assertThat(api.violations(gateway.topic("events"), "{\"seq\":0}")).isNotEmpty();
    }

    @Test
    void theExampleConsumersShareTheEventsAndStoreEachOnce() {
        try (Child one = consumer("one");
                Child two = consumer("two")) {
            gateway.start();
            client.await(gateway.topic("status"), "online");
            client.request(gateway.topic("lobby", "set"), "40");
            client.request(gateway.topic("sim/lobby/set"), "{'open':[1,2]}");
            List<ReceivedMessage> events = client.await(0, gateway.topic("events"), 2, each -> true);

            client.publish(gateway.topic("events"), "nonsense");
            events.forEach(event -> client.publish(event.topic(), event.text()));

            patiently()
                    .untilAsserted(() -> assertThat(Stream.concat(one.log(1).stream(), two.log(1).stream()))
                            .map(line -> line.replaceFirst(" gw1 \\w+", ""))
                            .containsExactlyInAnyOrder(
                                    "stored 1",
                                    "stored 2",
                                    "duplicate 1",
                                    "duplicate 2",
                                    "not an event on backlight/gw1/events"));
            assertThat(List.of(one.log(1), two.log(1))).noneMatch(List::isEmpty);
        }
    }

    private void answered(String topic, String payload) {
        int mark = client.mark();
        client.publish(gateway.topic(topic), Jsons.json(payload).toString());
        client.await(mark, "#", each -> each.topic().endsWith("/reply"));
    }

    private Child consumer(String worker) {
        Child child = new Child(
                worker,
                new ProcessBuilder(
                        Checkout.root().resolve("docs/examples/store-events.py").toString(),
                        Sandbox.LOOPBACK,
                        String.valueOf(broker.port()),
                        broker.folder().resolve("events.db").toString(),
                        worker));
        child.awaitLog("subscribed");
        return child;
    }
}
