package io.backlight.hub.web;

import io.backlight.api.Text;
import io.backlight.hub.db.Database;
import io.backlight.hub.ingest.Ingest;
import io.backlight.hub.query.DisplayQueries;
import io.backlight.hub.query.DisplayQueries.DisplayFilter;
import io.backlight.hub.query.EventQueries;
import io.backlight.hub.query.EventQueries.EventFilter;
import io.backlight.hub.query.PageRequest;
import io.backlight.hub.query.VersionSpread;
import io.backlight.support.json.Json;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;

/** The routes that give data. */
final class ApiRoutes {
    private final Database database;
    private final Ingest ingest;
    private final PrometheusRegistry registry;
    private final DisplayQueries displays;
    private final EventQueries events;
    private final EventExport export;

    ApiRoutes(Database database, Ingest ingest, PrometheusRegistry registry) {
        this.database = database;
        this.ingest = ingest;
        this.registry = registry;
        displays = new DisplayQueries(database);
        events = new EventQueries(database);
        export = new EventExport(events);
        registry.register(new FleetMetrics(database, ingest));
    }

    Map<String, Handler> handlers() {
        return Map.of(
                "/api/summary", this::summary,
                "/api/displays", this::displays,
                "/api/displays/{gateway}/{display}/history", this::history,
                "/api/gateways", this::gateways,
                "/api/versions", this::versions,
                "/api/events", this::events,
                "/api/gaps", this::gaps,
                "/metrics", this::metrics,
                "/healthz", this::health);
    }

    static void answer(Context request, Map<String, ?> json) {
        request.contentType("application/json").result(Json.write(json));
    }

    private void summary(Context request) {
        QueryParameters.requireNone(request.queryParamMap());
        answer(request, FleetSummary.of(database, ingest).toJson());
    }

    private void versions(Context request) {
        QueryParameters.requireNone(request.queryParamMap());
        answer(request, VersionSpread.of(database).toJson());
    }

    private void displays(Context request) {
        var given = new QueryParameters(
                request.queryParamMap(), "q", "faulty", "gateway", "changedSince", "limit", "after");
        DisplayFilter filter = new DisplayFilter(
                given.text("q"),
                given.text("gateway"),
                given.flag("faulty"),
                given.time("changedSince", Instant.now()));
        answer(request, displays.displays(filter, given.page()).toJson());
    }

    private void history(Context request) {
        var given = new QueryParameters(request.queryParamMap(), "since", "limit", "after");
        String gateway = QueryParameters.checked("the gateway", request.pathParam("gateway"));
        String display = QueryParameters.checked("the display", request.pathParam("display"));
        Instant since = given.time("since", Instant.now());
        if (!displays.isKnown(gateway, display)) {
            throw RequestGuard.refusal(
                    HttpStatus.NOT_FOUND, "the hub knows no display " + Text.quote(gateway + "/" + display));
        }
        Map<String, Object> json = displays.history(gateway, display, since, given.page(PageRequest.MAX_LIMIT))
                .toJson();
        displays.levelBefore(gateway, display, since).forEach(level -> json.put("before", level));
        answer(request, json);
    }

    private void gateways(Context request) {
        var given = new QueryParameters(request.queryParamMap(), "status", "changedSince", "limit", "after");
        String status = given.choice("status", "online", "offline", "forgotten", "unknown");
        answer(
                request,
                displays.gateways(status, given.time("changedSince", Instant.now()), given.page())
                        .toJson());
    }

    private void events(Context request) {
        var given = new QueryParameters(
                request.queryParamMap(), "gateway", "display", "type", "since", "limit", "after", "format");
        EventFilter filter = new EventFilter(
                given.text("gateway"), given.text("display"), given.text("type"), given.time("since", Instant.now()));
        if (given.choice("format", "json", "csv").equals("csv")) {
            export.send(request, filter, given.page().after());
        } else {
            answer(request, events.events(filter, given.page()).toJson());
        }
    }

    private void gaps(Context request) {
        var given = new QueryParameters(request.queryParamMap(), "gateway", "limit", "after");
        answer(request, events.gaps(given.text("gateway"), given.page()).toJson());
    }

    private void metrics(Context request) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, registry.scrape());
        request.contentType(PrometheusTextFormatWriter.CONTENT_TYPE).result(text.toByteArray());
    }

    /** It needs no login, so it names no address and gives no reason. */
    private void health(Context request) {
        boolean broker = ingest.brokerProblem().isEmpty();
        boolean stored = ingest.hasDatabase();
        request.status(broker && stored ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
        answer(request, Map.of("broker", broker, "database", stored));
    }
}
