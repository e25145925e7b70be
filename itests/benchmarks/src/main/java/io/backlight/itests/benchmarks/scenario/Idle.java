package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Baseline;
import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** Processor time of a gateway that only polls 64 lit displays, less that of the same polls with no gateway. */
public final class Idle {
    private static final int WARM_MILLIS = 20_000;
    private static final int WATCH_MILLIS = 30_000;

    private Idle() {}

    public static void measure(Mosquitto broker, Report report) {
        double ours;
        int pollMillis;
        try (GatewayProcess gateway = Rack.gateway("gw", broker, 1, 100)) {
            Rack.start(gateway, broker, Rack.DISPLAYS);
            Rack.dimAll(broker, Rack.DISPLAYS, 1);
            ours = percentOfCore(gateway.process());
            pollMillis = Rack.pollMillis(gateway, broker);
        }
        try (Child baseline = Baseline.start("poll", pollMillis)) {
            double simulator = percentOfCore(baseline);
            report.target(
                    "Idle with 64 displays",
                    text(
                            "%.1f %% of a core beyond the simulator's %.1f %%, polling every %d ms",
                            ours - simulator, simulator, pollMillis),
                    "3 %",
                    ours - simulator <= 3);
        }
    }

    private static double percentOfCore(Child process) {
        Samples.rest(WARM_MILLIS);
        double before = ProcessUsage.of(process).cpuSeconds();
        Samples.rest(WATCH_MILLIS);
        return 100 * 1000 * (ProcessUsage.of(process).cpuSeconds() - before) / WATCH_MILLIS;
    }
}
