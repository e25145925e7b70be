package io.backlight.itests.system.automation;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** A packaged gateway with the display {@code lobby}, a folder that stands for an IIO sensor, and the chip's own record. */
final class AutomatedSite implements AutoCloseable {
    static final String SCHEDULE = "backlight.schedule-shop";
    static final String SENSOR = "backlight.ambient-roof";

    final GatewayProcess gateway = new GatewayProcess("gw");
    private final Path record = Sandbox.folder("witness").resolve("lobby.jsonl");

    /** A zone in which it is now between 12:00 and 13:00, so that no test meets a rule by chance. */
    final ZoneOffset zone =
            ZoneOffset.ofHours(12 - LocalTime.now(ZoneOffset.UTC).getHour());

    AutomatedSite(String... displayLines) {
        gateway.simulated(
                        "lobby",
                        "ISL97673",
                        "groups = indoor",
                        "power.on = on",
                        String.join("\n", displayLines),
                        "# end")
                .configure("backlight.bus.sim-lobby", "chip = ISL97673", "record = " + record);
    }

    /** A schedule that is off at night, with these rules as well. */
    void schedule(String... lines) {
        gateway.configure(
                SCHEDULE,
                "groups = indoor",
                "zone = " + zone,
                "rule.night = 23:00 -> off",
                String.join("\n", lines),
                "# end");
    }

    /** A sensor with a percent for every ten lux. */
    void sensor(String... lines) {
        gateway.configure(
                SENSOR,
                "displays = lobby",
                "curve = 0:0, 1000:100",
                "brighten.after.s = 0.5",
                "darken.after.s = 0.5",
                String.join("\n", lines),
                "# end");
    }

    /** What the sensor with {@code device = iio/roof} reads. */
    void shine(String lux) {
        Sandbox.write(gateway.config().resolve("iio/roof/in_illuminance_input"), lux);
    }

    /** A rule's time, so many seconds from now. */
    String inSeconds(int seconds) {
        return LocalTime.now(zone)
                .plusSeconds(seconds)
                .truncatedTo(ChronoUnit.SECONDS)
                .toString();
    }

    /** Cuts the power of the chip too, which forgets its registers. */
    void cutPower() {
        gateway.kill();
        Sandbox.delete(gateway.data().resolve("sim"));
    }

    /** Each level above 0 that the chip has had, in whole percent, and each time that it went dark. */
    List<Long> levels() {
        List<Long> levels = new ArrayList<>(List.of(0L));
        String text = Files.exists(record) ? Sandbox.io(() -> Files.readString(record)) : "";
        text.substring(0, text.lastIndexOf('\n') + 1).lines().forEach(line -> {
            long percent = Math.round(100 * Jsons.strict(line).path("light").asDouble());
            if (percent != levels.get(levels.size() - 1)) {
                levels.add(percent);
            }
        });
        return levels.subList(1, levels.size());
    }

    void awaitLevel(long percent) {
        Wait.patiently().untilAsserted(() -> assertThat(levels()).endsWith(percent));
    }

    @Override
    public void close() {
        gateway.close();
    }
}
