package io.backlight.hub.store;

import io.backlight.hub.store.FleetUpdate.EventUpdate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Stores each event once, and notes where the one before it is not there. */
final class EventStore {
    /** Hubs that take their locks in one order cannot deadlock. */
    private static final Comparator<EventUpdate> BY_KEY = Comparator.comparing(EventUpdate::gateway)
            .thenComparingLong(EventUpdate::seq)
            .thenComparing(EventUpdate::journal);

    private static final String INSERT = """
            INSERT INTO event (gateway, seq, journal, received, display, type, payload)
            VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""";

    /** Another hub may be storing the missing one just now. {@link GapTracker} looks again. */
    private static final String NOTE_GAP = """
            INSERT INTO gap (gateway, journal, seq, noticed)
            SELECT :gateway, :journal, :seq, :noticed
            WHERE NOT EXISTS (SELECT 1 FROM event WHERE gateway = :gateway AND seq = :seq - 1 AND journal = :journal)""";

    private EventStore() {}

    /** Gives those that were new. */
    static List<EventUpdate> store(Handle sql, List<EventUpdate> events) {
        List<EventUpdate> sorted = events.stream().sorted(BY_KEY).toList();
        List<EventUpdate> added = new ArrayList<>();
        try (PreparedBatch inserts = sql.prepareBatch(INSERT);
                PreparedBatch gaps = sql.prepareBatch(NOTE_GAP)) {
            for (EventUpdate event : sorted) {
                inserts.bind(0, event.gateway())
                        .bind(1, event.seq())
                        .bind(2, event.journal())
                        .bind(3, event.heard())
                        .bind(4, event.display())
                        .bind(5, event.type())
                        .bind(6, event.json())
                        .add();
            }
            int[] counts = inserts.execute();
            for (int i = 0; i < counts.length; i++) {
                EventUpdate event = sorted.get(i);
                if (counts[i] == 0) {
                    continue;
                }
                added.add(event);
                if (event.seq() > 1 && !(i > 0 && follows(event, sorted.get(i - 1)))) {
                    gaps.bind("gateway", event.gateway())
                            .bind("journal", event.journal())
                            .bind("seq", event.seq())
                            .bind("noticed", event.heard())
                            .add();
                }
            }
            gaps.execute();
        }
        return added;
    }

    private static boolean follows(EventUpdate event, EventUpdate before) {
        return event.seq() == before.seq() + 1
                && event.gateway().equals(before.gateway())
                && event.journal().equals(before.journal());
    }
}
