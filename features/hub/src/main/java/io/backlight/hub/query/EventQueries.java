package io.backlight.hub.query;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** Events and the gaps among them, newest first. Newest is by the hub's clock, as a gateway's may be wrong. */
public final class EventQueries {
    /** An empty text lets all through. */
    public record EventFilter(String gateway, String display, String type, Instant since) {}

    private final Database database;

    public EventQueries(Database database) {
        this.database = database;
    }

    public ResultPage events(EventFilter filter, PageRequest page) {
        PagedSelect select = new PagedSelect(
                        "SELECT id, received, gateway, payload FROM event" + database.indexHint(index(filter)))
                .whereGiven("gateway", filter.gateway())
                .whereGiven("display", filter.display())
                .whereGiven("type", filter.type())
                .where("received >= ?", Micros.of(filter.since()));
        if (!page.isFirst()) {
            select.where("(received, id) < (?, ?)", page.number(0), page.number(1));
        }
        return select.run(
                database,
                "received DESC, id DESC",
                page.limit(),
                row -> {
                    Map<String, Object> event =
                            select.json(row.getString("payload")).toMap();
                    event.put("gateway", row.getString("gateway"));
                    event.put("received", Micros.toInstant(row.getLong("received")));
                    return event;
                },
                row -> PageRequest.cursor(row.getLong("received"), row.getLong("id")));
    }

    public ResultPage gaps(String gateway, PageRequest page) {
        PagedSelect select = new PagedSelect("SELECT id, gateway, journal, seq, missing, noticed FROM gap")
                .where("missing > 0")
                .whereGiven("gateway", gateway);
        if (!page.isFirst()) {
            select.where("id < ?", page.number(0));
        }
        return select.run(
                database,
                "id DESC",
                page.limit(),
                row -> {
                    Map<String, Object> gap = new LinkedHashMap<>();
                    gap.put("gateway", row.getString("gateway"));
                    gap.put("journal", row.getString("journal"));
                    gap.put("from", row.getLong("seq") - row.getLong("missing"));
                    gap.put("to", row.getLong("seq") - 1);
                    gap.put("missing", row.getLong("missing"));
                    gap.put("noticed", Micros.toInstant(row.getLong("noticed")));
                    return gap;
                },
                row -> PageRequest.cursor(row.getLong("id")));
    }

    private static String index(EventFilter filter) {
        if (!filter.gateway().isEmpty()) {
            return "event_by_gateway";
        }
        if (!filter.display().isEmpty()) {
            return "event_by_display";
        }
        return filter.type().isEmpty() ? "event_by_received" : "event_by_type";
    }
}
