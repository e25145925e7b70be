package io.backlight.itests.benchmarks;

import static io.backlight.itests.benchmarks.Report.text;

import io.backlight.api.fault.Fault;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.GatewayProcess;
import io.backlight.itests.harness.Mosquitto;
import io.backlight.journal.internal.JournalComponent;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;

/** A full journal sent to a subscriber, in turns with a bare publisher of the same messages. */
final class Drain {
    static final int EVENTS = 100_000;

    private static final int TURNS = 3;

    private Drain() {}

    static void measure(Mosquitto broker, Report report) {
        Samples ours = new Samples();
        Samples bare = new Samples();
        Samples early = new Samples();
        Samples late = new Samples();
        for (int turn = 0; turn < TURNS; turn++) {
            Caller.Arrival event;
            try (GatewayProcess gateway = new GatewayProcess("gw" + turn).broker(broker.url());
                    Caller caller = new Caller(broker, gateway.topic("events"))) {
                fill(gateway);
                gateway.start();
                long start = caller.next().nanos();
                caller.await(EVENTS / 5, "seq");
                early.add(Usage.of(gateway.process()).residentMib());
                event = caller.await(EVENTS - EVENTS / 5 - 1, "seq");
                ours.add((event.nanos() - start) / 1e6);
                late.add(Usage.of(gateway.process()).residentMib());
            }
            try (Caller caller = new Caller(broker, event.topic());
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

    /** Fills a stopped gateway's journal with the journal's own code, one event to an append as faults come. */
    static void fill(GatewayProcess gateway) {
        BundleContext context = (BundleContext) Proxy.newProxyInstance(
                Drain.class.getClassLoader(),
                new Class<?>[] {BundleContext.class},
                (proxy, method, arguments) -> gateway.data().toString());
        Journal journal = new JournalComponent(context, Map.of());
        for (int event = 0; event < EVENTS; event++) {
            journal.append(
                    List.of(new Occurrence(Instant.now(), "lobby", Fault.ofChannel(3), event % 2 == 0, null, null)),
                    Map.of());
        }
        journal.append(List.of(), Map.of()).toCompletableFuture().join();
    }
}
