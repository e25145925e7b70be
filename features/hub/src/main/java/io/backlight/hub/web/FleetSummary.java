package io.backlight.hub.web;

import io.backlight.fleet.survey.GatewayReader;
import io.backlight.hub.db.Database;
import io.backlight.hub.ingest.Completeness;
import io.backlight.hub.ingest.Ingest;
import io.backlight.hub.query.FleetTotals;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fleet's numbers, and whether they are of the whole fleet. */
record FleetSummary(Instant time, FleetTotals totals, Completeness completeness, long skippedMessages) {
    static FleetSummary of(Database database, Ingest ingest) {
        // In this order: numbers from before a survey had ended must not be called complete.
        Instant time = Instant.now();
        Completeness completeness = ingest.completeness();
        FleetTotals totals = FleetTotals.of(database);
        if (completeness.isComplete() && !totals.unread().isEmpty()) {
            completeness = new Completeness(Completeness.UNREAD, GatewayReader.explainUnread(totals.unread()));
        }
        return new FleetSummary(time, totals, completeness, ingest.skippedMessages());
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("gateways", totals.gateways());
        json.put("displays", totals.displays());
        json.put("faulty", totals.faulty());
        json.put("complete", completeness.isComplete());
        json.put("coverage", completeness.coverage());
        if (!completeness.isComplete()) {
            json.put("reason", completeness.reason());
        }
        json.put("gatewaysByStatus", totals.gatewaysByStatus());
        json.put("gaps", totals.gaps());
        json.put("missingEvents", (long) totals.missingEvents());
        json.put("skippedMessages", skippedMessages);
        json.put("time", time);
        return json;
    }
}
