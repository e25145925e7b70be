package io.backlight.journal.internal.store;

import io.backlight.api.journal.Event;
import java.util.List;
import java.util.Map;

/**
 * One append, which is stored as one line and so is kept whole or not at all.
 *
 * @param position the place of its first event among all that this folder ever held, from 1. Unlike {@code seq}, it
 *     goes on counting when the journal takes a new id.
 * @param lost in a batch without events: how many positions were destroyed here, and have been reported
 */
public record EventBatch(long position, List<Event> events, Map<String, String> notes, long lost) {
    static EventBatch gap(long from, long to) {
        return new EventBatch(from, List.of(), Map.of(), to - from);
    }

    /** The position after its last. */
    public long end() {
        return position + events.size() + lost;
    }

    /** Applies changes to notes: an empty value removes its key. */
    public static void merge(Map<String, String> changes, Map<String, String> notes) {
        changes.forEach((key, value) -> notes.compute(key, (same, old) -> value.isEmpty() ? null : value));
    }
}
