package io.backlight.itests.system.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Faults that concern no single display reach those who watch, and those who join later. */
class GatewayFaultsIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final SparkplugHost host = new SparkplugHost(broker.url(), "plant");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url(), "homeassistant = true", "telemetry.s = 1")
            .simulated("lobby", "ISL97673", "poll.ms = 20")
            .configure(
                    "backlight.ambient-roof",
                    "displays = lobby",
                    "topic = sensors/roof",
                    "curve = 0:5, 1000:100",
                    "silent.after.s = 1")
            .configure("backlight.sparkplug-scada", "url = " + broker.url(), "group = plant")
            .start();

    @Test
    void aSilentSensorAndANoisyBusAreInEventsInfoAndBirths() {
        TestClient client = host.client;
        client.await(gateway.topic("events"), "{'type':'sensor-silent','state':'raised','source':'ambient:roof'}");
        client.insist(gateway.topic("lobby", "set"), "40");
        client.request(gateway.topic("sim/lobby/set"), "{'noisePercent':10}");
        client.await(gateway.topic("events"), "{'type':'bus-noisy','state':'raised','source':'bus:lobby'}");
        client.await(
                0,
                gateway.topic("lobby", "telemetry"),
                each -> each.json().path("unconfirmedReads").asInt() > 0);
        host.await(0, "NDATA", "Faults/Bus Noisy", Boolean.TRUE::equals);

        int mark = host.write("NCMD", Map.of("Node Control/Rebirth", true));

        assertThat(SparkplugHost.values(host.await(mark, "NBIRTH")))
                .containsEntry("Faults/Bus Noisy", true)
                .containsEntry("Faults/Sensor Silent", true);
        host.await(mark, "DBIRTH/lobby", "Counters/Unconfirmed Reads", count -> (Long) count > 0);
        try (TestClient late = TestClient.connect(broker.url(), gateway.topic("info"))) {
            late.await(gateway.topic("info"), "{'faults':[{'type':'sensor-silent'},{'type':'bus-noisy'}]}");
        }
        host.checkRules();
    }
}
