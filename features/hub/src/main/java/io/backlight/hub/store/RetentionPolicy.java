package io.backlight.hub.store;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import java.time.Duration;
import java.time.Instant;

/**
 * How long things are kept.
 *
 * @param gateways from when the broker forgot one, or a display was deleted
 */
public record RetentionPolicy(Duration events, Duration levels, Duration gateways) {
    /** Small enough that no transaction holds up the messages for long. */
    private static final int ROWS_AT_ONCE = 2000;

    private static final String FORGOTTEN = "SELECT name FROM gateway WHERE status = 'forgotten' AND changed < :before";

    /** Deletes what is older. */
    public void apply(Database database, Instant now) {
        deleteInSteps(database, "event", "received", now.minus(events));
        deleteInSteps(database, "gap", "noticed", now.minus(events));
        deleteInSteps(database, "level", "at", now.minus(levels));
        long before = Micros.of(now.minus(gateways));
        database.write(sql -> {
            sql.createUpdate("DELETE FROM display WHERE (standing = 2 AND changed < :before) OR gateway IN ("
                            + FORGOTTEN + ")")
                    .bind("before", before)
                    .execute();
            return sql.createUpdate("DELETE FROM gateway WHERE name IN (" + FORGOTTEN + ")")
                    .bind("before", before)
                    .execute();
        });
    }

    private static void deleteInSteps(Database database, String table, String column, Instant before) {
        String step = "DELETE FROM " + table + " WHERE id IN (SELECT id FROM " + table + " WHERE " + column
                + " < ? LIMIT " + ROWS_AT_ONCE + ")";
        int deleted;
        do {
            deleted = database.write(sql -> sql.execute(step, Micros.of(before)));
        } while (deleted == ROWS_AT_ONCE && !Thread.currentThread().isInterrupted());
    }
}
