package io.backlight.ambient.internal;

import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Keeps what it is given, as the real journal does across restarts. */
final class NotingJournal implements Journal {
    final List<Occurrence> events = new ArrayList<>();
    final Map<String, String> notes = new HashMap<>();
    boolean closed;

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> changed) {
        if (closed) {
            return CompletableFuture.failedStage(new IllegalStateException("closed"));
        }
        events.addAll(occurrences);
        notes.putAll(changed);
        notes.values().removeIf(String::isEmpty);
        return CompletableFuture.completedStage(null);
    }

    @Override
    public Map<String, String> notes() {
        return notes;
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        throw new UnsupportedOperationException();
    }
}
