package io.backlight.journal.internal;

import io.backlight.api.Text;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.journal.internal.store.EventBatch;
import io.backlight.journal.internal.store.JournalStore;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One consumer's place. It holds at most one file's events in memory.
 *
 * <p>Events that were dropped for lack of room are reported here, by the consumer that misses them. So an outage of any
 * length gives one report with the whole count, and neither delivered events nor a consumer that is gone give any.
 */
final class JournalCursor implements Journal.Cursor {
    private final FileJournal journal;
    private final String consumer;
    private final Map<String, Long> cursors;
    private final Runnable onClose;

    /** For each journal id that was read, the position of an event less its seq. */
    private final Map<String, Long> offsets = new ConcurrentHashMap<>();

    private final AtomicBoolean rewound = new AtomicBoolean(true);
    private final Deque<EventBatch> ahead = new ArrayDeque<>();
    private long position;
    private volatile boolean closed;

    JournalCursor(FileJournal journal, String consumer, Map<String, Long> cursors, Runnable onClose) {
        this.journal = journal;
        this.consumer = consumer;
        this.cursors = cursors;
        this.onClose = onClose;
    }

    @Override
    public List<Event> next(int limit) {
        return closed ? List.of() : journal.withStore(store -> read(store, limit), List.of());
    }

    @Override
    public void acknowledge(Event event) {
        Long offset = offsets.get(event.journal());
        if (offset != null) {
            advanceTo(offset + event.seq() + 1);
        }
    }

    @Override
    public void rewind() {
        rewound.set(true);
    }

    @Override
    public void close() {
        closed = true;
        onClose.run();
    }

    private List<Event> read(JournalStore store, int limit) {
        if (rewound.getAndSet(false)) {
            position = acknowledged();
            ahead.clear();
        }
        List<Event> events = new ArrayList<>();
        while (events.size() < limit && position < store.end()) {
            if (ahead.isEmpty()) {
                ahead.addAll(store.read(position));
            }
            EventBatch batch = ahead.peekFirst();
            if (batch == null || batch.position() > position) {
                skipTo(batch == null ? store.end() : batch.position());
            } else {
                take(batch, limit, events);
            }
        }
        return events;
    }

    private void take(EventBatch batch, int limit, List<Event> events) {
        while (!batch.events().isEmpty() && position < batch.end() && events.size() < limit) {
            Event event = batch.events().get((int) (position - batch.position()));
            offsets.putIfAbsent(event.journal(), position - event.seq());
            events.add(event);
            position++;
        }
        if (batch.events().isEmpty() || position == batch.end()) {
            position = batch.end();
            ahead.removeFirst();
        }
    }

    private void skipTo(long kept) {
        journal.reportLoss(
                kept - position, "the journal had no room for them until " + Text.quote(consumer) + " took them");
        // With earlier events still on their way, the mark must stay: they may have to be sent again.
        if (acknowledged() >= position) {
            advanceTo(kept);
        }
        position = kept;
    }

    private long acknowledged() {
        return cursors.getOrDefault(consumer, 1L);
    }

    private void advanceTo(long next) {
        cursors.merge(consumer, next, Math::max);
        journal.saveAfter(FileJournal.CURSOR_DELAY);
    }
}
