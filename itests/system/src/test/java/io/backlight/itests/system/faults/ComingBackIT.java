package io.backlight.itests.system.faults;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the packaged gateway makes of all that happened while it was dead. */
class ComingBackIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url(), "telemetry.s = 1")
            .simulated("lobby", "ISL97673", "power.on = on", "rset.ohms = 20100", "string.volts = 25");

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), gateway.topic("#"));

    private int start() {
        int mark = client.mark();
        gateway.start();
        client.await(mark, gateway.topic("status"), "online");
        return mark;
    }

    private void send(String command) {
        assertMatches(client.request(gateway.topic("lobby", "set"), command), "{'ok':true}");
    }

    private JsonNode sim(String request) {
        return client.request(gateway.topic("sim/lobby/set"), request).path("sim");
    }

    @Test
    void aDisplayRenamedWhileStoppedStaysOffAndItsOldFaultIsCleared() throws IOException {
        start();
        send("40");
        sim("{'open':[3]}");
        client.await(gateway.topic("events"), "{'display':'lobby','channel':3,'state':'raised'}");
        send("OFF");
        gateway.stop();
        Files.move(
                gateway.config().resolve("backlight.display-lobby.cfg"),
                gateway.config().resolve("backlight.display-hall.cfg"));

        int mark = start();
        client.await(mark, gateway.topic("events"), "{'display':'lobby','channel':3,'state':'cleared'}");
        client.await(mark, gateway.topic("hall", "state"), "{'state':'OFF','brightness':40}");
        assertMatches(sim("{}"), "{'light':0}");
    }

    @Test
    void aHoldOutlastsAKillAtItsAnswerAndEnergyARestart() {
        start();
        send("40");
        double before = client.await(
                        0,
                        gateway.topic("lobby", "telemetry"),
                        each -> each.json().path("energyWh").asDouble() > 0)
                .json()
                .path("energyWh")
                .asDouble();
        send("OFF");
        gateway.stop();
        int mark = start();
        assertThat(client.await(mark, gateway.topic("lobby", "telemetry"), "{}")
                        .json()
                        .path("energyWh")
                        .asDouble())
                .isGreaterThanOrEqualTo(before);

        long sent = System.nanoTime();
        send("{'brightness':100,'for':3600}");
        // A hold waits a second at most for the disk, so only a quicker answer promises that it is stored.
        if (System.nanoTime() - sent >= TimeUnit.SECONDS.toNanos(1)) {
            Path stored = gateway.data().resolve("displays.json");
            patiently().until(() -> Files.readString(stored).contains("\"hold\""));
        }
        gateway.kill();
        mark = start();
        client.await(mark, gateway.topic("lobby", "state"), each -> each.json().has("until"));
        assertMatches(sim("{}"), "{'light':1}");
        send("{'action':'auto'}");
        client.await(mark, gateway.topic("lobby", "state"), "{'state':'OFF','brightness':40}");
    }
}
