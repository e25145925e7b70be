package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Baseline;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** A full journal sent to a subscriber, in turns with a bare publisher of the same messages. */
public final class Drain {
    private static final int EVENTS = JournalCost.CAPACITY;
    private static final int TURNS = 3;

    private Drain() {}

    public static void measure(Mosquitto broker, Report report) {
        Samples ours = new Samples();
        Samples bare = new Samples();
        Samples early = new Samples();
        Samples late = new Samples();
        for (int turn = 0; turn < TURNS; turn++) {
            TimingClient.Arrival event;
            try (GatewayProcess gateway = new GatewayProcess("gw" + turn).broker(broker.url());
                    TimingClient caller = new TimingClient(broker, gateway.topic("events"))) {
                JournalCost.filled(gateway.data());
                gateway.start();
                long start = caller.next().nanos();
                caller.await(EVENTS / 5, "seq");
                early.add(ProcessUsage.of(gateway.process()).residentMib());
                event = caller.await(EVENTS - EVENTS / 5 - 1, "seq");
                ours.add((event.nanos() - start) / 1e6);
                late.add(ProcessUsage.of(gateway.process()).residentMib());
            }
            try (TimingClient caller = new TimingClient(broker, event.topic());
                    Child baseline = Baseline.start("publish", broker.url(), event.topic(), event.payload(), EVENTS)) {
                long start = caller.next().nanos();
                bare.add((caller.await(EVENTS - 1, "seq").nanos() - start) / 1e6);
            }
        }
        report.target(
                "Draining 100,000 events",
                text(
                        "%.0f a second, %.2f of the bare publisher's %.0f; %.0f MiB after a fifth, %.0f at the end",
                        EVENTS * 1000 / ours.median(),
                        bare.median() / ours.median(),
                        EVENTS * 1000 / bare.median(),
                        early.median(),
                        late.median()),
                "0.5, flat memory",
                ours.median() <= 2 * bare.median() && late.median() <= 1.1 * early.median());
    }
}
