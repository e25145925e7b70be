package io.backlight.hub.query;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gateways and displays as they are now, and a display's levels over time. */
public final class DisplayQueries {
    private static final int MAX_SEARCH_WORDS = 8;

    private static final String LEVELS = "SELECT id, at, lit, brightness, faults, failed_channels FROM level";

    /**
     * Which displays are wanted.
     *
     * @param search words that must all occur in the gateway, name, chip, groups or faults
     * @param faulty null for both the faulty and the well
     */
    public record DisplayFilter(
            String search, String gateway, @Nullable Boolean faulty, Instant changedSince) {}

    private final Database database;

    public DisplayQueries(Database database) {
        this.database = database;
    }

    /** Faults first, then by gateway and name. */
    public ResultPage displays(DisplayFilter filter, PageRequest page) {
        PagedSelect select = new PagedSelect("""
                        SELECT standing, gateway, name, availability, state, info,
                            (SELECT g.status FROM gateway g WHERE g.name = display.gateway) AS status
                        FROM display""")
                .where(filter.faulty() == null ? "standing < 2" : filter.faulty() ? "standing = 0" : "standing = 1")
                .whereGiven("gateway", filter.gateway())
                .where("changed >= ?", Micros.of(filter.changedSince()));
        String[] words = filter.search().toLowerCase(Locale.ROOT).strip().split("\\s+", -1);
        if (words.length > MAX_SEARCH_WORDS) {
            throw new InvalidQueryException("q has " + words.length + " words; give at most " + MAX_SEARCH_WORDS);
        }
        for (String word : words) {
            if (!word.isEmpty()) {
                select.where(
                        "search_name || ' ' || search_info || ' ' || faults LIKE ? ESCAPE '!'",
                        "%" + word.replaceAll("[!%_]", "!$0") + "%");
            }
        }
        if (!page.isFirst()) {
            select.where("(standing, gateway, name) > (?, ?, ?)", page.number(0), page.text(1), page.text(2));
        }
        return select.run(
                database,
                "standing, gateway, name",
                page.limit(),
                row -> {
                    Map<String, Object> display = new LinkedHashMap<>();
                    display.put("gateway", row.getString("gateway"));
                    display.put("display", row.getString("name"));
                    display.put("state", select.json(row.getString("state")).value());
                    display.put("faulty", row.getInt("standing") == 0);
                    display.put("availability", row.getString("availability").replace("cleared", "unknown"));
                    display.put("status", row.getString("status"));
                    display.put("info", select.json(row.getString("info")).value());
                    return display;
                },
                row -> PageRequest.cursor(row.getInt("standing"), row.getString("gateway"), row.getString("name")));
    }

    public ResultPage gateways(String status, Instant changedSince, PageRequest page) {
        PagedSelect select = new PagedSelect("SELECT name, status, info, changed FROM gateway")
                .whereGiven("status", status)
                .where("changed >= ?", Micros.of(changedSince));
        if (!page.isFirst()) {
            select.where("name > ?", page.text(0));
        }
        return select.run(
                database,
                "name",
                page.limit(),
                row -> {
                    Map<String, Object> gateway = new LinkedHashMap<>();
                    gateway.put("gateway", row.getString("name"));
                    gateway.put("status", row.getString("status"));
                    gateway.put("changed", Micros.toInstant(row.getLong("changed")));
                    gateway.put("info", select.json(row.getString("info")).value());
                    return gateway;
                },
                row -> PageRequest.cursor(row.getString("name")));
    }

    /** Also true of one that was deleted, whose history is still kept. */
    public boolean isKnown(String gateway, String display) {
        return database.read(sql -> sql.select("SELECT 1 FROM display WHERE gateway = ? AND name = ?", gateway, display)
                .mapTo(Integer.class)
                .findOne()
                .isPresent());
    }

    /** Oldest first. Each holds until the next. */
    public ResultPage history(String gateway, String display, Instant since, PageRequest page) {
        PagedSelect select = levelsOf(gateway, display).where("at >= ?", Micros.of(since));
        if (!page.isFirst()) {
            select.where("(at, id) > (?, ?)", page.number(0), page.number(1));
        }
        return levels(select, "at, id", page.limit());
    }

    /** The level that was in force at that time, if one is known. */
    public List<Map<String, Object>> levelBefore(String gateway, String display, Instant time) {
        return levels(levelsOf(gateway, display).where("at < ?", Micros.of(time)), "at DESC, id DESC", 1)
                .items();
    }

    private static PagedSelect levelsOf(String gateway, String display) {
        return new PagedSelect(LEVELS).where("gateway = ? AND display = ?", gateway, display);
    }

    private ResultPage levels(PagedSelect select, String order, int limit) {
        return select.run(
                database,
                order,
                limit,
                row -> {
                    Map<String, Object> level = new LinkedHashMap<>();
                    level.put("time", Micros.toInstant(row.getLong("at")));
                    level.put("state", row.getInt("lit") == 1 ? "ON" : "OFF");
                    level.put("brightness", row.getDouble("brightness"));
                    level.putAll(select.json("{\"faults\":" + row.getString("faults") + ",\"failedChannels\":"
                                    + row.getString("failed_channels") + "}")
                            .toMap());
                    return level;
                },
                row -> PageRequest.cursor(row.getLong("at"), row.getLong("id")));
    }
}
