package io.backlight.itests.benchmarks.hub;

import static io.backlight.itests.benchmarks.result.Report.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** One hub from a cold start: how soon it has the fleet, how fast it takes events, and how fast it then answers. */
final class SingleHubBenchmark {
    /** The publisher stays at most this far ahead of the commits, within the broker's queue. */
    private static final int LEAD_EVENTS = 50_000;

    private static final int REQUESTS_PER_ROUTE = 20;
    private static final double GIVE_UP_MILLIS = 900_000;

    private SingleHubBenchmark() {}

    static void run(Report report, String kind, String database, int gateways, int events) {
        String name = text("%s, %,d displays: ", kind, gateways * SyntheticFleet.DISPLAYS.size());
        try (Mosquitto broker = Mosquitto.started();
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(gateways);
                HubProcess hub = new HubProcess(broker.url(), "--db", database)) {
            long start = System.nanoTime();
            hub.launch();
            await(() -> hub.get("/api/summary").path("complete").asBoolean());
            int faults = hub.all("/api/displays?faulty=true&limit=1000").size();
            report.figure(
                    name + "from a cold start to the whole fleet",
                    text(
                            "%.1f s, with %,d of %,d faults",
                            Samples.since(start) / 1000, faults, gateways / SyntheticFleet.FAULT_PERIOD));
            if (events > 0) {
                report.figure(
                        name + text("taking in %,d events", events),
                        text("%,.0f a second", eventsPerSecond(fleet, hub, gateways, events)));
            }
            report.figure(name + "the slowest paged route", slowestRoute(hub));
            if (events > 0) {
                start = System.nanoTime();
                long rows = hub.text("/api/events?format=csv").lines().count() - 1;
                report.figure(
                        name + "all events as CSV", text("%,d rows in %.0f s", rows, Samples.since(start) / 1000));
            }
            report.figure(
                    name + "peak resident memory",
                    text("%.0f MiB", ProcessUsage.of(hub.process()).peakMib()));
        }
    }

    static void await(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (Samples.since(start) > GIVE_UP_MILLIS) {
                throw new IllegalStateException("the hub did not get there in 15 minutes");
            }
            Samples.rest(250);
        }
    }

    /** From the first publish to the last commit. */
    private static double eventsPerSecond(SyntheticFleet fleet, HubProcess hub, int gateways, int events) {
        long start = System.nanoTime();
        for (int index = 0; index < events; index++) {
            fleet.sendEvent(gateways, index);
            if (index % (LEAD_EVENTS / 2) == 0) {
                int behind = index - LEAD_EVENTS / 2;
                await(() -> hub.metric("backlight_events_stored_total") >= behind);
            }
        }
        fleet.flush();
        await(() -> hub.metric("backlight_events_stored_total") >= events);
        return events * 1000.0 / Samples.since(start);
    }

    /** First and later pages of 100, with filters that match much, little and nothing. */
    private static String slowestRoute(HubProcess hub) {
        List<String> routes = new ArrayList<>(List.of(
                "/api/summary",
                "/api/displays?faulty=true",
                "/api/displays?q=gw02499",
                "/api/displays?q=nowhere",
                "/api/displays/gw01249/lobby/history?since=24h",
                "/api/gaps",
                "/api/events?gateway=gw01249&display=lobby",
                "/api/events?gateway=gw01249&type=none",
                "/api/events?display=lobby&type=overcurrent",
                "/api/events?display=lobby&type=none",
                "/api/events?display=none&type=channel-failed",
                "/api/events?type=overcurrent&since=1h",
                "/api/events?since=2999-01-01"));
        for (String paged : List.of("/api/displays", "/api/gateways", "/api/events")) {
            String after = "";
            for (int page = 0; page < 9; page++) {
                JsonNode next = hub.get(paged + "?limit=1000&after=" + after).path("next");
                after = next.asText(after);
            }
            routes.addAll(List.of(paged, paged + "?after=" + after));
        }
        String slowest = "";
        Samples worst = new Samples();
        worst.add(0);
        for (String route : routes) {
            Samples samples = new Samples();
            for (int request = 0; request < REQUESTS_PER_ROUTE; request++) {
                long start = System.nanoTime();
                hub.text(route);
                samples.add(Samples.since(start));
            }
            if (samples.percentile(95) > worst.percentile(95)) {
                slowest = route;
                worst = samples;
            }
        }
        return text("median %.0f ms, 95th percentile %.0f ms (`%s`)", worst.median(), worst.percentile(95), slowest);
    }
}
