package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.ArrayList;
import java.util.List;

/** Sixteen gateways of 640 displays each. Their buses have no wire delay, which one machine could not pace for all. */
public final class FleetScale {
    private static final int GATEWAYS = 16;
    private static final int BUSES = 10;
    private static final int DISPLAYS = GATEWAYS * BUSES * Rack.DISPLAYS;

    private FleetScale() {}

    public static void measure(Mosquitto broker, Report report) {
        List<GatewayProcess> gateways = new ArrayList<>();
        try {
            for (int number = 0; number < GATEWAYS; number++) {
                GatewayProcess gateway = Rack.gateway("gateway-" + number, broker, BUSES, 0);
                gateways.add(gateway);
                Rack.start(gateway, broker, BUSES * Rack.DISPLAYS);
            }
            double group = Rack.dimAll(broker, DISPLAYS, 9).median();
            double resident = gateways.stream()
                    .mapToDouble(gateway -> ProcessUsage.of(gateway.process()).residentMib())
                    .sum();
            report.figure(
                    text("%,d displays on %d gateways", DISPLAYS, GATEWAYS),
                    text("one publish dims all in %.1f s; %.0f MiB together", group / 1000, resident));
        } finally {
            gateways.forEach(GatewayProcess::close);
        }
        DailyTraffic.measure(broker, report);
    }
}
