package io.backlight.hub.query;

import io.backlight.hub.db.Database;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;

/**
 * The fleet in numbers.
 *
 * @param gatewaysByStatus has all four statuses
 * @param unread the gateways that may be running, and of which a part has not been heard
 */
public record FleetTotals(
        Map<String, Long> gatewaysByStatus,
        long displays,
        long faulty,
        long gaps,
        double missingEvents,
        List<String> unread) {

    private static final String UNREAD = """
            SELECT name FROM gateway WHERE status IN ('online', 'unknown') AND (info IS NULL OR (display_count IS NOT NULL
                AND display_count > (SELECT COUNT(*) FROM display d WHERE d.gateway = gateway.name AND d.standing + 0 < 2)))
            UNION
            SELECT d.gateway FROM display d%s CROSS JOIN gateway g
            WHERE d.state_time IS NULL AND d.standing = 1 AND g.name = d.gateway AND g.status IN ('online', 'unknown')""";

    public static FleetTotals of(Database database) {
        return database.read(sql -> {
            Map<String, Long> statuses =
                    new TreeMap<>(Map.of("online", 0L, "offline", 0L, "unknown", 0L, "forgotten", 0L));
            sql.createQuery("SELECT status, COUNT(*) FROM gateway GROUP BY status")
                    .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
                    .forEach(count -> statuses.put(count.getKey(), count.getValue()));
            return new FleetTotals(
                    statuses,
                    count(sql, "display WHERE standing < 2"),
                    count(sql, "display WHERE standing = 0"),
                    count(sql, "gap WHERE missing > 0"),
                    // As a float, which a gateway that claims an enormous seq cannot make overflow.
                    sql.createQuery("SELECT COALESCE(SUM(CAST(missing AS DOUBLE PRECISION)), 0) FROM gap")
                            .mapTo(Double.class)
                            .one(),
                    sql.createQuery(UNREAD.replace("%s", database.indexHint("display_without_state")))
                            .mapTo(String.class)
                            .list());
        });
    }

    public long gateways() {
        return gatewaysByStatus.values().stream().mapToLong(Long::longValue).sum();
    }

    private static long count(Handle sql, String rows) {
        return sql.createQuery("SELECT COUNT(*) FROM " + rows).mapTo(Long.class).one();
    }
}
