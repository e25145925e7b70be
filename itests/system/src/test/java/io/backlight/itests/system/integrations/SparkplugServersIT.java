package io.backlight.itests.system.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An edge node with two servers, and Eclipse Tahu's host as its primary host. */
class SparkplugServersIT {
    @AutoClose
    private final Mosquitto first = Mosquitto.started();

    @AutoClose
    private final Mosquitto second = Mosquitto.started();

    @AutoClose
    private final SparkplugHost onFirst = new SparkplugHost(first.url(), "plant");

    @AutoClose
    private final SparkplugHost onSecond = new SparkplugHost(second.url(), "plant");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(first.url())
            .simulated("lobby", "ISL97673")
            .configure(
                    "backlight.sparkplug-scada",
                    "url = " + first.url() + ", " + second.url(),
                    "group = plant",
                    "primary.host = scada");

    @Test
    void theNodeFollowsItsHostFromServerToServerAndIsBornOnOneAtATime() {
        try (TahuHost host = new TahuHost(second.url())) {
            gateway.start();
            onFirst.client.await(gateway.topic("status"), "online");
            host.await("onBirthMetric plant/gw/lobby Properties/Chip=ISL97673");
            assertThat(onFirst.client.received(0, onFirst.topic("NBIRTH"))).isEmpty();

            onSecond.write("DCMD/lobby", Map.of("Brightness", 20));
            host.await("onDataMetric plant/gw/lobby Brightness=20.0");
            onFirst.client.request(gateway.topic("sim/lobby/set"), "{'open':[2]}");
            host.await("onDataMetric plant/gw/lobby Faults/Channel Failed/2=true");
        }
        onSecond.await(0, "NDEATH");

        try (TahuHost host = new TahuHost(first.url())) {
            host.await("onBirthMetric plant/gw/lobby Brightness=20.0");
            host.await("onBirthMetric plant/gw/lobby Faults/Channel Failed/2=true");
            onFirst.client.request(gateway.topic("sim/lobby/set"), "{'silent':true}");
            host.await("onDataMetric plant/gw/lobby Faults/Unreachable=true");
            host.await("onDeviceDeathComplete plant/gw/lobby");

            gateway.stop();
            host.await("onNodeDeathComplete plant/gw");
        }
        assertThat(onFirst.client.received(0, onFirst.topic("NBIRTH"))).hasSize(1);
        assertThat(onSecond.client.received(0, onSecond.topic("NBIRTH"))).hasSize(1);
        assertThat((Long) SparkplugHost.values(onFirst.await(0, "NBIRTH")).get("bdSeq"))
                .isGreaterThan(
                        (Long) SparkplugHost.values(onSecond.await(0, "NBIRTH")).get("bdSeq"));
    }
}
