package io.backlight.itests.system.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.RabbitMq;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * RabbitMQ cannot tell a dot from a slash, gives a wildcard no retained messages, and hangs up over a forbidden topic.
 */
class RabbitMqIT {
    @AutoClose
    private static final RabbitMq BROKER = RabbitMq.startedWithConfinedUser("confined", "backlight");

    @AutoClose
    private final TestClient client = TestClient.connect(BROKER.url(), "#");

    @AutoClose
    private GatewayProcess gateway;

    @Test
    void namesWithDotsAreObeyedAndReported() {
        gateway = new GatewayProcess("gw.plant.example")
                .broker(BROKER.url(), "root = my.site", "remote.config = true", "remote.admin = true")
                .simulated("lobby", "ISL97673")
                .simulated("hall.2", "ISL97673", "groups = floor.1")
                .configure("backlight.sparkplug-scada", "url = " + BROKER.url(), "group = plant")
                .start();
        String sent = "my.site/gw.plant.example/";
        String seen = "my/site/gw/plant/example/";
        client.await(seen + "status", "online");

        client.publish(sent + "display/lobby/set", "40");
        client.await(seen + "display/lobby/reply", "{'ok':true,'state':{'brightness':40}}");
        client.await(
                0, seen + "info", each -> each.text().contains("'floor.1', 'gw.plant.example', 'hall.2', 'my.site'"));
        gateway.awaitLog("turns dots in topics into slashes");
        client.publish(sent + "config/get", "{}");
        client.await(seen + "config/reply", "{'ok':true}");
        client.await(0, "spBv1/0/plant/DBIRTH/gw/plant/example/hall/2", any -> true);
        client.publish("spBv1.0/plant/DCMD/gw.plant.example/hall.2", "junk");
        client.await(
                0,
                "spBv1/0/plant/DDATA/gw/plant/example/hall/2",
                each -> each.text().contains("Last Error"));

        Child.Result revert = Child.run(
                GatewayProcess.home().resolve("bin/backlight").toString(),
                "update",
                "--revert",
                gateway.id(),
                "--root=my.site",
                "--timeout=50",
                "--url=" + BROKER.url());
        assertThat(revert.status()).as(revert.output()).isEqualTo(1);
        assertThat(revert.output()).contains("no earlier set");
        Wait.patiently().until(() -> {
            client.publish("my.site/groups/floor.1/set", "50");
            return !client.received(0, seen + "display/hall/2/reply").isEmpty();
        });

        gateway.stop();
        client.publish(sent + "display/hall.2/set", "70");
        gateway.start();
        client.await(seen + "display/hall/2/reply", "{'ok':true,'display':'hall.2','state':{'brightness':70}}");
    }

    @Test
    void aTopicPermissionThatDeniesDiscoveryCostsNoEventAndNoCommand() {
        gateway = new GatewayProcess("confined")
                .broker(
                        BROKER.url(),
                        "username = confined",
                        "password = confined",
                        "homeassistant = true",
                        "reconnect.max.s = 1")
                .simulated("lobby", "ISL97673")
                .start();
        gateway.awaitLog("refuses a message to 'homeassistant/");
        client.insist(gateway.topic("lobby", "set"), "40");
        client.request(gateway.topic("sim/lobby/set"), "{'open':[3]}");
        client.await(gateway.topic("events"), "{'channel':3}");
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("refuses a message to 'backlight/"));
    }

    @Test
    void whoeverJoinsLaterGetsTheWholePictureByARollCall() {
        gateway = new GatewayProcess("gw")
                .broker(BROKER.url())
                .simulated("lobby", "ISL97673")
                .start();
        client.await(gateway.topic("status"), "online");
        client.insist(gateway.topic("lobby", "set"), "40");
        client.request(gateway.topic("sim/lobby/set"), "{'open':[3]}");
        client.await(gateway.topic("events"), "{'channel':3}");
        client.await(gateway.topic("lobby", "state"), "{'failedChannels':[3]}");

        try (TestClient late =
                TestClient.connect(BROKER.url(), "backlight/+/status", "backlight/+/info", "backlight/+/display/#")) {
            late.publish("backlight/groups/@roll-call/set", "");

            assertThat(late.await(gateway.topic("status"), "online").message().isRetained())
                    .isFalse();
            late.await(gateway.topic("info"), "{'errors':[]}");
            late.await(gateway.topic("lobby", "availability"), "online");
            late.await(gateway.topic("lobby", "state"), "{'failedChannels':[3]}");
            late.await(gateway.topic("lobby", "telemetry"), "{'display':'lobby'}");
        }
    }
}
