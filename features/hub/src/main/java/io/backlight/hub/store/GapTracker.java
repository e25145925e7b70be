package io.backlight.hub.store;

import io.backlight.hub.db.Database;
import io.backlight.hub.db.Micros;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Establishes how many events are missing before each noted one, and closes the gaps that late events have filled. */
public final class GapTracker {
    /** Another hub may be about to commit what seems to be missing. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    /** For this long, the first event ever stored of a gateway may turn out to have had others before it. */
    private static final Duration BEGINNING = Duration.ofHours(1);

    /** How far apart hubs may receive the events that a gateway sent in a row. */
    private static final Duration DISORDER = Duration.ofMinutes(1);

    private static final int PAGE = 1000;

    /**
     * The event before one is the nearest of its own journal. A gateway takes a new journal at each start and counts
     * on, so failing that it is the nearest of any journal since the count last began at 1. Zero if there is none.
     */
    private static final String EXAMINE = """
            SELECT id, seq, missing, noticed, COALESCE(
                (SELECT e.seq FROM event e
                    WHERE e.gateway = gap.gateway AND e.seq < gap.seq AND e.journal = gap.journal
                    ORDER BY e.seq DESC LIMIT 1),
                (SELECT e.seq FROM event e
                    WHERE e.gateway = gap.gateway AND e.seq < gap.seq AND e.received + :disorder >= (
                        SELECT COALESCE(MAX(f.received + 0), 0) FROM event f
                        WHERE f.gateway = gap.gateway AND f.seq = 1 AND f.received + 0 <= gap.noticed)
                    ORDER BY e.seq DESC LIMIT 1),
                0) AS previous
            FROM gap WHERE id > :after AND noticed NOT BETWEEN :settled AND :now ORDER BY id LIMIT :page""";

    private record NotedEvent(long id, long seq, long missing, long noticed, long previousSeq) {}

    private final Database database;
    private final InstantSource clock;

    public GapTracker(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    public void examine() {
        long now = Micros.of(clock.instant());
        for (List<NotedEvent> page = page(0, now);
                !page.isEmpty();
                page = page(page.get(page.size() - 1).id(), now)) {
            List<NotedEvent> changed = page.stream()
                    .filter(noted -> isClosed(noted, now) || missing(noted) != noted.missing())
                    .toList();
            if (!changed.isEmpty()) {
                revise(changed, now);
            }
        }
    }

    /** The sums in the query keep the planner off the index on {@code received}, by which it would read every event. */
    private List<NotedEvent> page(long afterId, long now) {
        return database.read(sql -> sql.createQuery(EXAMINE)
                .bind("after", afterId)
                .bind("settled", now - Micros.of(SETTLING))
                .bind("now", now)
                .bind("disorder", Micros.of(DISORDER))
                .bind("page", PAGE)
                .map((row, context) ->
                        new NotedEvent(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getLong(5)))
                .list());
    }

    private void revise(List<NotedEvent> changed, long now) {
        database.write(sql -> {
            // Every row is updated first, so that hubs lock them in one order.
            try (PreparedBatch batch = sql.prepareBatch("UPDATE gap SET missing = ? WHERE id = ?");
                    PreparedBatch closing = sql.prepareBatch("DELETE FROM gap WHERE id = ?")) {
                for (NotedEvent noted : changed) {
                    batch.bind(0, missing(noted)).bind(1, noted.id()).add();
                    if (isClosed(noted, now)) {
                        closing.bind(0, noted.id()).add();
                    }
                }
                batch.execute();
                return closing.execute();
            }
        });
    }

    private static long missing(NotedEvent noted) {
        return noted.previousSeq() == 0 ? 0 : noted.seq() - noted.previousSeq() - 1;
    }

    private static boolean isClosed(NotedEvent noted, long now) {
        return noted.previousSeq() == 0 ? now - noted.noticed() > Micros.of(BEGINNING) : missing(noted) == 0;
    }
}
