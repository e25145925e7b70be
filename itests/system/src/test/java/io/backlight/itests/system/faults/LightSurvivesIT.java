package io.backlight.itests.system.faults;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The light of a gateway that has lost its power or its broker, as the simulator recorded it. */
class LightSurvivesIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").broker(broker.url());

    private final Path record = Sandbox.folder("record").resolve("lobby");

    @ParameterizedTest
    @CsvSource({"restore, 40, 0.4", "on, OFF, 0.2"})
    void afterAPowerCutTheLevelReturnsInOneStepWithNoBroker(String powerOn, String lastCommand, double light) {
        startAndSend("power.on = " + powerOn, "20", lastCommand);
        gateway.stop();
        broker.stop();
        Sandbox.delete(gateway.data().resolve("sim"));
        Sandbox.delete(record);

        gateway.start();

        awaitLevels(light);
    }

    @Test
    void withNoBrokerTheFailSafeLevelApplies() {
        startAndSend("", "20");
        // Not before there is a link, as the time also counts from a start, which may be slow.
        int mark = gateway.process().mark();
        gateway.configure(
                "backlight.display-lobby",
                "bus = lobby",
                "chip = ISL97673",
                "failsafe.brightness = 80",
                "failsafe.after.s = 2");
        gateway.process().awaitLog(mark, "Applied backlight.display-lobby");

        broker.stop();

        gateway.awaitLog("fail-safe level of 80");
        awaitLevels(0.2, 0.8);
    }

    private void startAndSend(String settings, String... commands) {
        gateway.simulated("lobby", "ISL97673", settings)
                .configure("backlight.bus.sim-lobby", "chip = ISL97673", "record = " + record)
                .start();
        try (TestClient client = TestClient.connect(broker.url(), gateway.topic("lobby", "availability"))) {
            client.await("#", "online");
            for (String command : commands) {
                assertMatches(client.request(gateway.topic("lobby", "set"), command), "{'ok':true}");
            }
        }
    }

    private void awaitLevels(Double... levels) {
        patiently()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(Files.readAllLines(record))
                        .map(Jsons::strict)
                        .filteredOn(line -> line.path("event").asText().equals("light"))
                        .map(line -> line.path("light").asDouble())
                        .containsExactly(levels));
    }
}
