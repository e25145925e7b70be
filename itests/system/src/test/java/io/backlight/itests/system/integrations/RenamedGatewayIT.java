package io.backlight.itests.system.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.Retained;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What is left at Mosquitto after a gateway's id or root has changed. */
class RenamedGatewayIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("old")
            .broker(broker.url(), "homeassistant = true")
            .simulated("lobby", "ISL97673")
            .start();

    @Test
    void onlyTheNewNameIsLeftAfterAChangeOfIdWhileStoppedAndOfRootWhileRunning() {
        client.await("backlight/old/display/lobby/telemetry", "{}");
        gateway.stop();
        gateway.configure("backlight.gateway", "id = new").start();

        gateway.awaitLog("Removed the retained topics of backlight/old");
        client.await("homeassistant/device/new/lobby/config", "{}");
        client.await("backlight/new/display/lobby/state", "{}");
        assertThat(Retained.at(broker).keySet())
                .contains("homeassistant/device/new/lobby/config", "backlight/new/display/lobby/state")
                .noneMatch(topic -> topic.contains("old"));

        int mark = client.mark();
        gateway.broker(broker.url(), "homeassistant = true", "root = site");

        gateway.awaitLog("Removed the retained topics of backlight/new");
        client.await(mark, "homeassistant/device/new/lobby/config", "");
        Wait.patiently()
                .untilAsserted(() -> assertThat(Retained.at(broker))
                        .hasEntrySatisfying(
                                "homeassistant/device/new/lobby/config",
                                config -> assertThat(config).contains("site/new/")));
        assertThat(Retained.at(broker).keySet()).noneMatch(topic -> topic.startsWith("backlight/"));
    }
}
