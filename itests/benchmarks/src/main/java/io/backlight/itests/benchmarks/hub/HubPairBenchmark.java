package io.backlight.itests.benchmarks.hub;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.PostgreSql;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Two hubs on PostgreSQL, killed in turn while events keep coming. */
final class HubPairBenchmark {
    private static final int GATEWAYS = 2500;
    private static final int EVENTS_PER_SECOND = 2000;
    private static final int KILLS = 10;
    private static final int MAX_EVENTS = 400_000;
    private static final int EVENTS_AT_ONCE = 100;

    private HubPairBenchmark() {}

    static void run(Report report) {
        try (PostgreSql server = new PostgreSql(18);
                Mosquitto broker = Mosquitto.started();
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(GATEWAYS)) {
            String database = server.newDatabase();
            try (HubProcess one = new HubProcess(broker.url(), "--db", database).start();
                    HubProcess two = new HubProcess(broker.url(), "--db", database).start()) {
                var killing = CompletableFuture.runAsync(() -> killInTurn(List.of(one, two)));
                int sent = 0;
                for (long start = System.nanoTime(); !killing.isDone() && sent < MAX_EVENTS; ) {
                    for (int i = 0; i < EVENTS_AT_ONCE; i++) {
                        fleet.sendEvent(GATEWAYS, sent++);
                    }
                    Samples.rest(sent * 1000.0 / EVENTS_PER_SECOND - Samples.since(start));
                }
                killing.join();
                List<String> keys = storedKeys(one);
                for (int before = -1; keys.size() > before; keys = storedKeys(one)) {
                    before = keys.size();
                    Samples.rest(5000);
                }
                report.figure(
                        text(
                                "Two hubs on PostgreSQL 18, %d kills in turn at %,d events a second",
                                KILLS, EVENTS_PER_SECOND),
                        text(
                                "%,d sent, %,d stored, %,d distinct",
                                sent, keys.size(), keys.stream().distinct().count()));
            }
        }
    }

    private static void killInTurn(List<HubProcess> hubs) {
        for (int kill = 0; kill < KILLS; kill++) {
            Samples.rest(2000);
            HubProcess hub = hubs.get(kill % hubs.size());
            hub.kill();
            hub.start();
        }
    }

    /** A row is known by all but its first column, which is when it was received. */
    private static List<String> storedKeys(HubProcess hub) {
        return hub.text("/api/events?format=csv")
                .lines()
                .skip(1)
                .map(row -> row.substring(row.indexOf(',')))
                .toList();
    }
}
