package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Random;

/** From publishing the request that breaks a string, at a random moment, to the event at the subscriber. */
public final class FaultDelay {
    private static final int POLL_MILLIS = 100;
    private static final int ROUNDS = 60;
    private static final int STRINGS = 5;

    private FaultDelay() {}

    public static void measure(Mosquitto broker, Report report) {
        Samples samples = new Samples();
        Random random = new Random(1);
        try (GatewayProcess gateway = new GatewayProcess("gw")
                        .broker(broker.url())
                        .simulated("d", Rack.CHIP)
                        .configure("backlight.monitor", "flap.limit = 0");
                TimingClient caller = new TimingClient(broker, gateway.topic("events"))) {
            Rack.start(gateway, broker, 1);
            caller.publish(gateway.topic("d", "set"), "50");
            Samples.rest(1000);
            for (int round = 0; round < ROUNDS; round++) {
                for (int channel = 0; channel < STRINGS; channel++) {
                    Samples.rest(random.nextDouble(POLL_MILLIS));
                    samples.add(breakString(caller, gateway.topic("sim/d/set"), channel));
                }
                caller.publish(gateway.topic("sim/d/set"), "{\"mend\":\"all\"}");
                Samples.rest(20);
                caller.publish(gateway.topic("d", "set"), "{\"action\":\"retry\"}");
                caller.await(STRINGS, "cleared");
            }
        }
        report.target(
                "Fault to event, p99",
                text("%.0f ms (median %.0f ms)", samples.percentile(99), samples.median()),
                (POLL_MILLIS + 15) + " ms",
                samples.percentile(99) <= POLL_MILLIS + 15);
    }

    static double breakString(TimingClient events, String simulator, int channel) {
        long start = System.nanoTime();
        events.publish(simulator, "{\"open\":[" + channel + "]}");
        return (events.await(1, "raised").nanos() - start) / 1e6;
    }
}
