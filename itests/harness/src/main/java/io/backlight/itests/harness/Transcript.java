package io.backlight.itests.harness;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A growing list that tests can wait on. */
final class Transcript<T> {
    /** Far longer than anything should take, so that a loaded machine fails no test. */
    private static final int SHOWN_ON_FAILURE = 40;

    private final List<T> entries = new ArrayList<>();
    private boolean ended;

    synchronized void add(T entry) {
        entries.add(entry);
        notifyAll();
    }

    /** Nothing more will come, so waits fail at once. */
    synchronized void end() {
        ended = true;
        notifyAll();
    }

    synchronized int size() {
        return entries.size();
    }

    synchronized List<T> since(int mark) {
        return List.copyOf(entries.subList(mark, entries.size()));
    }

    /** The first {@code count} entries from the mark on that match, be they there already or yet to come. */
    synchronized List<T> await(int mark, int count, Predicate<T> wanted, String description) {
        List<T> found = find(mark, count, wanted, Wait.PATIENCE);
        if (found.size() < count) {
            throw new AssertionError("Found " + found.size() + " of " + count + ": " + description
                    + (ended ? ", and the source has ended" : "") + ". The last were:\n" + tail());
        }
        return found;
    }

    /** As {@link #await}, but gives what it has found when the time is up. */
    synchronized List<T> find(int mark, int count, Predicate<T> wanted, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        List<T> found = new ArrayList<>();
        for (int next = mark; found.size() < count; ) {
            if (next < entries.size()) {
                T entry = entries.get(next++);
                if (wanted.test(entry)) {
                    found.add(entry);
                }
                continue;
            }
            long leftNanos = deadline - System.nanoTime();
            if (ended || leftNanos <= 0) {
                break;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException(e);
            }
        }
        return found;
    }

    synchronized String tail() {
        return since(Math.max(0, size() - SHOWN_ON_FAILURE)).stream()
                .map(String::valueOf)
                .collect(Collectors.joining("\n"));
    }
}
