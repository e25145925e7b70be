package io.backlight.journal.internal.store;

import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * The journal id and {@code seq} that the next event gets.
 *
 * <p>A consumer drops an event whose pair it has seen, so no pair may be used twice. Whenever the disk may not remember
 * the last number given out, because a write failed or a file lost its end, a {@link #fresh} id begins. Nothing in
 * a folder shows that it was restored from a backup or cloned, so each start takes a new id too, and counts on.
 */
record EventNumbering(String id, long seq) {
    static EventNumbering fresh() {
        return new EventNumbering(HexFormat.of().toHexDigits(randomBits()), 1);
    }

    static EventNumbering resumedAfter(List<Event> events) {
        return new EventNumbering(fresh().id, after(events).seq);
    }

    static EventNumbering after(List<Event> events) {
        Event last = events.get(events.size() - 1);
        return new EventNumbering(last.journal(), last.seq() + 1);
    }

    /** A batch for each append that has events, from this position on. */
    List<EventBatch> number(List<JournalStore.Append> appends, long position) {
        List<EventBatch> batches = new ArrayList<>();
        long count = 0;
        for (JournalStore.Append append : appends) {
            List<Event> events = new ArrayList<>();
            for (Occurrence occurrence : append.occurrences()) {
                events.add(new Event(id, seq + count + events.size(), occurrence));
            }
            if (!events.isEmpty()) {
                batches.add(new EventBatch(position + count, events, append.notes(), 0));
            }
            count += events.size();
        }
        return batches;
    }

    /**
     * Not seeded by the clock, which reads alike on every gateway that has just booted. The device is tried first, as
     * Java's way to it loads the security providers, which a gateway without TLS has no other use for.
     */
    private static long randomBits() {
        try (DataInputStream device = new DataInputStream(new FileInputStream("/dev/urandom"))) {
            return device.readLong();
        } catch (IOException noDevice) {
            return new SecureRandom().nextLong();
        }
    }
}
