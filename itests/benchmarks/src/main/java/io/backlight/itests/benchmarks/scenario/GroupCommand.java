package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.GatewayProcess;
import io.backlight.itests.harness.Mosquitto;

/** From one group command to the last reply of 64 displays behind muxes on one bus. */
public final class GroupCommand {
    /** A select, a write and a read for each chip, and the closing of each mux, at 100 bits a millisecond. */
    private static final double WIRE_MILLIS = (Rack.DISPLAYS * (20 + 29 + 39) + 8 * 20) / 100.0;

    private GroupCommand() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway = Rack.gateway("gw", broker, 1, 100)) {
            Rack.start(gateway, broker, Rack.DISPLAYS);
            double median = Rack.dimAll(broker, Rack.DISPLAYS, 90).median();
            report.target(
                    "Group command to 64 displays, median",
                    text("%.1f ms, %.2f times the wire's %.1f ms", median, median / WIRE_MILLIS, WIRE_MILLIS),
                    "1.3 times",
                    median <= 1.3 * WIRE_MILLIS);
        }
    }
}
