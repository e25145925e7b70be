package io.backlight.itests.archive;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.HiveMq;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** HiveMQ refuses a forbidden topic with a PUBACK, and then ends the link. */
class HiveMqIT {
    @AutoClose
    private static final HiveMq BROKER = HiveMq.started();

    @AutoClose
    private final TestClient client = TestClient.connect(BROKER.url(), "backlight/#");

    @AutoClose
    private GatewayProcess gateway;

    @Test
    void aForbiddenTopicIsTheOnlyOneThatIsBarred() {
        BROKER.forbid("publish backlight/acl/info", "publish homeassistant/", "publish forbidden/");
        start("acl", 8, "homeassistant = true");
        gateway.awaitLog("refuses a message", gateway.topic("info"), "not authorized");
        client.await(0, gateway.topic("+", "availability"), 8, each -> each.matches("online"));

        MqttMessage command = TestClient.message("40");
        command.getProperties().setResponseTopic("forbidden/reply");
        client.publish(gateway.topic("d0", "set"), command);
        client.await(gateway.topic("d0", "reply"), "{'ok':true}");
        client.request(gateway.topic("sim/d0/set"), "{'open':[3]}");

        client.await(gateway.topic("events"), "{'channel':3}");
        client.await(gateway.topic("d0", "state"), "{'failedChannels':[3]}");
        assertThat(gateway.process().log())
                .filteredOn(line -> line.contains("refuses a message"))
                .allMatch(line -> line.matches(".* to '(backlight/acl/info|homeassistant/|forbidden/).*"));
    }

    @Test
    void aRefusedFilterIsShownAndAskedForUntilItIsGranted() {
        BROKER.forbid("subscribe backlight/groups");
        start("deaf", 1);
        client.await(
                0, gateway.topic("info"), each -> each.text().contains("nothing on backlight/groups/+/set is heard"));
        assertMatches(client.insist(gateway.topic("d0", "set"), "40"), "{'ok':true}");

        int mark = client.mark();
        BROKER.forbid();

        client.await(mark, gateway.topic("info"), "{'errors':[]}");
        assertMatches(client.request("backlight/groups/all/set", "60"), "{'ok':true,'gateway':'deaf'}");
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("lost the connection"));
    }

    @Test
    void aQuotaCostsNoEventAndNoState() throws IOException {
        Map<String, Integer> refusalsLeft = new HashMap<>(Map.of("\"channel\":1", 3, "\"failedChannels\":[1,2]", 5));
        Predicate<String> refuses = packet -> refusalsLeft.keySet().stream()
                .filter(packet::contains)
                .anyMatch(part -> !packet.contains("\"ok\"") && refusalsLeft.merge(part, -1, Integer::sum) >= 0);
        try (QuotaProxy proxy = new QuotaProxy(BROKER.port(), refuses)) {
            gateway = new GatewayProcess("quota")
                    .broker(proxy.url())
                    .simulated("d0", "ISL97673")
                    .start();
            client.await(gateway.topic("status"), "online");
            client.insist(gateway.topic("d0", "set"), "40");

            client.request(gateway.topic("sim/d0/set"), "{'open':[1,2]}");

            client.await(gateway.topic("events"), "{'channel':1}");
            client.await(gateway.topic("events"), "{'channel':2}");
            client.await(gateway.topic("d0", "state"), "{'failedChannels':[1,2]}");
            gateway.awaitLog("refuses a message", gateway.topic("events"), "quota");
            assertThat(gateway.process().log()).noneMatch(line -> line.contains("passed over"));
        }
    }

    private void start(String id, int displays, String... lines) {
        gateway = new GatewayProcess(id).broker(BROKER.url(), lines);
        IntStream.range(0, displays).forEach(i -> gateway.simulated("d" + i, "ISL97673"));
        gateway.start();
    }
}
