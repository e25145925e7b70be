package io.backlight.testkit;

import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** A journal in memory, for one consumer and one thread. It keeps no notes. */
public final class ListJournal implements Journal, Journal.Cursor {
    private final List<Occurrence> standing = new ArrayList<>();
    private int acknowledged;

    private final List<Event> events = new ArrayList<>();
    private int read;
    private Runnable listener = () -> {};

    /** Has the fault count as one that stands, without an event. */
    public void stand(Occurrence fault) {
        standing.add(fault);
    }

    public void clearStanding() {
        standing.clear();
    }

    /** The {@code seq} up to which the consumer has acknowledged. */
    public int acknowledged() {
        return acknowledged;
    }

    public int size() {
        return events.size();
    }

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes) {
        occurrences.forEach(each -> events.add(new Event("j", events.size() + 1L, each)));
        listener.run();
        return CompletableFuture.completedStage(null);
    }

    @Override
    public Map<String, String> notes() {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<Occurrence> standing() {
        return standing;
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        listener = onEvents;
        return this;
    }

    @Override
    public List<Event> next(int limit) {
        List<Event> next = List.copyOf(events.subList(read, Math.min(events.size(), read + limit)));
        read += next.size();
        return next;
    }

    @Override
    public void acknowledge(Event event) {
        acknowledged = (int) event.seq();
    }

    @Override
    public void rewind() {
        read = acknowledged;
    }

    @Override
    public void close() {}
}
