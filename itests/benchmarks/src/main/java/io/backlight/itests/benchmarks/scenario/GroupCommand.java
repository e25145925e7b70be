package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** From one group command to the last reply of 64 displays behind muxes on one bus. */
public final class GroupCommand {
    /** A select, a write and a read for each chip, and the closing of each mux, at 100 bits a millisecond. */
    private static final double WIRE_MILLIS = (Rack.DISPLAYS * (20 + 29 + 39) + 8 * 20) / 100.0;

    private static final int RUNS = 3;

    private GroupCommand() {}

    public static void measure(Mosquitto broker, Report report) {
        Samples medians = new Samples();
        for (int run = 0; run < RUNS; run++) {
            try (GatewayProcess gateway = Rack.gateway("gw" + run, broker, 1, 100)) {
                Rack.start(gateway, broker, Rack.DISPLAYS);
                medians.add(Rack.dimAll(broker, Rack.DISPLAYS, 90).median());
            }
        }
        double worst = medians.percentile(100);
        report.target(
                "Group command to 64 displays, median",
                text(
                        "%.1f ms, %.2f times the wire's %.1f ms, in the worst of three runs",
                        worst, worst / WIRE_MILLIS, WIRE_MILLIS),
                "1.15 times",
                worst <= 1.15 * WIRE_MILLIS);
    }
}
