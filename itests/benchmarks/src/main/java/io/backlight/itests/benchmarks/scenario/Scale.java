package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** One bus of 64 displays beside ten. */
public final class Scale {
    private static final int BUSES = 10;

    private record Cost(double startMillis, double groupMillis, ProcessUsage usage) {
        String describe() {
            return text(
                    "online in %.1f s, group command in %.0f ms, %.0f MiB, %d threads",
                    startMillis / 1000, groupMillis, usage.residentMib(), usage.threads());
        }
    }

    private Scale() {}

    public static void measure(Mosquitto broker, Report report) {
        Cost one = cost(broker, 1);
        Cost ten = cost(broker, BUSES);
        report.figure("64 displays on one bus", one.describe());
        report.target(
                "640 displays on ten buses",
                ten.describe(),
                "at most ten times; one more thread a bus",
                ten.startMillis() <= BUSES * one.startMillis()
                        && ten.groupMillis() <= BUSES * one.groupMillis()
                        && ten.usage().residentMib() <= BUSES * one.usage().residentMib()
                        && ten.usage().threads() - one.usage().threads() < BUSES);
    }

    private static Cost cost(Mosquitto broker, int buses) {
        try (GatewayProcess gateway = Rack.gateway("gw" + buses, broker, buses, 100)) {
            double start = Rack.start(gateway, broker, buses * Rack.DISPLAYS);
            double group = Rack.dimAll(broker, buses * Rack.DISPLAYS, 30).median();
            return new Cost(start, group, ProcessUsage.of(gateway.process()));
        }
    }
}
