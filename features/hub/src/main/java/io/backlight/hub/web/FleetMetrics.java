package io.backlight.hub.web;

import io.backlight.fleet.JsonValue;
import io.backlight.hub.db.Database;
import io.backlight.hub.ingest.Ingest;
import io.backlight.hub.query.DisplayQueries;
import io.backlight.hub.query.DisplayQueries.DisplayFilter;
import io.backlight.hub.query.FleetTotals;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.ResultPage;
import io.backlight.hub.query.VersionSpread;
import io.backlight.support.log.Log;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jdbi.v3.core.JdbiException;

/** Gauges that are read at each scrape. Only what is wrong has series of its own, and only so many. */
final class FleetMetrics implements MultiCollector {
    private static final Log LOG = Log.of(FleetMetrics.class);
    private static final int MAX_NAMED = 1000;
    private static final int MAX_TYPES_PER_DISPLAY = 8;
    private static final Pattern FAULT_TYPE = Pattern.compile("[\\w.-]{1,64}");

    private final Database database;
    private final Ingest ingest;

    FleetMetrics(Database database, Ingest ingest) {
        this.database = database;
        this.ingest = ingest;
    }

    /** Without the database the fleet's gauges are left out, as zeros would say that all is well. */
    @Override
    public MetricSnapshots collect() {
        List<MetricSnapshot> gauges = new ArrayList<>();
        boolean databaseUp = ingest.hasDatabase();
        try {
            if (databaseUp) {
                gauges.addAll(fleet());
            }
        } catch (JdbiException e) {
            LOG.warn("cannot read the fleet for its metrics: " + Database.describe(e));
            databaseUp = false;
        }
        gauges.add(gauge("hub_database_up", "Whether this hub can use its database", databaseUp ? 1 : 0));
        gauges.add(gauge(
                "hub_broker_up",
                "Whether this hub is subscribed at its broker",
                ingest.brokerProblem().isEmpty() ? 1 : 0));
        gauges.add(gauge("hub_messages_waiting", "Messages taken and not yet committed", ingest.uncommittedMessages()));
        ingest.certificateEnd()
                .ifPresent(end -> gauges.add(gauge(
                        "hub_certificate_end_timestamp_seconds",
                        "When the certificate with which this hub logs in to its broker ends",
                        end.getEpochSecond())));
        return new MetricSnapshots(gauges);
    }

    private List<MetricSnapshot> fleet() {
        FleetSummary summary = FleetSummary.of(database, ingest);
        FleetTotals totals = summary.totals();
        DisplayQueries queries = new DisplayQueries(database);
        return List.of(
                gauge(
                        "fleet_complete",
                        "Whether the figures are of the whole fleet; coverage says why not",
                        Stream.of(point(
                                summary.completeness().isComplete() ? 1 : 0,
                                "coverage",
                                summary.completeness().coverage()))),
                gauge(
                        "gateways",
                        "Gateways that the hub knows",
                        totals.gatewaysByStatus().entrySet().stream()
                                .map(count -> point(count.getValue(), "status", count.getKey()))),
                gauge(
                        "gateway_versions",
                        "Gateways by the release, update and bundles that they run; the 100 most common",
                        VersionSpread.of(database).shares().stream().map(FleetMetrics::share)),
                gauge("displays", "Displays that the hub knows", totals.displays()),
                gauge("displays_faulty", "Displays that have a fault or are unavailable", totals.faulty()),
                gauge("event_gaps", "Places where a gateway's seq skips", totals.gaps()),
                gauge("events_missing", "Events that those gaps stand for", totals.missingEvents()),
                gauge(
                        "display_fault",
                        "One for each fault of the first 1000 faulty displays",
                        named(
                                page -> queries.displays(new DisplayFilter("", "", true, Instant.EPOCH), page),
                                FleetMetrics::faults)),
                gauge(
                        "gateway_offline",
                        "One for each of the first 1000 gateways that are offline, and of those that the broker has forgotten",
                        Stream.of("offline", "forgotten")
                                .flatMap(status -> named(
                                        page -> queries.gateways(status, Instant.EPOCH, page),
                                        gateway -> Stream.of(new JsonValue(gateway)
                                                .get("gateway")
                                                .text())))
                                .distinct()
                                .map(gateway -> point(1, "gateway", gateway))));
    }

    /** What the first items give. A page of large items ends early, so it may take several. */
    private static <T> Stream<T> named(
            Function<PageRequest, ResultPage> query, Function<Map<String, Object>, Stream<T>> ofItem) {
        List<T> found = new ArrayList<>();
        String after = "";
        for (int items = 0; after != null && items < MAX_NAMED; ) {
            ResultPage page = query.apply(new PageRequest(MAX_NAMED - items, after));
            page.items().stream().flatMap(ofItem).forEach(found::add);
            items += page.items().size();
            after = page.next();
        }
        return found.stream();
    }

    private static Stream<GaugeDataPointSnapshot> faults(Map<String, Object> item) {
        JsonValue display = new JsonValue(item);
        List<String> types = display.get("state").get("faults").texts();
        return (types.isEmpty() ? Stream.of("unavailable") : types.stream())
                .map(type -> FAULT_TYPE.matcher(type).matches() ? type : "other")
                .distinct()
                .limit(MAX_TYPES_PER_DISPLAY)
                .map(type -> point(
                        1,
                        "gateway",
                        display.get("gateway").text(),
                        "display",
                        display.get("display").text(),
                        "type",
                        type));
    }

    private static GaugeDataPointSnapshot share(VersionSpread.Share share) {
        VersionSpread.Software software = share.software();
        return point(
                share.gateways().size(),
                "version",
                software.version(),
                "update",
                software.update(),
                "sha256",
                software.sha256(),
                "trial",
                Boolean.toString(software.trial()),
                "bundles",
                software.bundles());
    }

    private static GaugeDataPointSnapshot point(Number value, String... labels) {
        return GaugeDataPointSnapshot.builder()
                .value(value.doubleValue())
                .labels(Labels.of(labels))
                .build();
    }

    private static GaugeSnapshot gauge(String name, String help, Number value) {
        return gauge(name, help, Stream.of(point(value)));
    }

    private static GaugeSnapshot gauge(String name, String help, Stream<GaugeDataPointSnapshot> points) {
        GaugeSnapshot.Builder gauge =
                GaugeSnapshot.builder().name("backlight_" + name).help(help);
        points.forEach(gauge::dataPoint);
        return gauge.build();
    }
}
