package io.backlight.display.internal.control;

import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes a display's readings to its watcher, in order, and keeps those made while it has none. It knows whether a
 * fault that they showed is still on its way to the disk. Thread-safe.
 */
final class ReadingFeed {
    /** How long the light waits for a disk that is slow or hangs. */
    static final long DISK_PATIENCE = TimeUnit.SECONDS.toNanos(1);

    /** How long it waits at a start for a fault monitor, which may not be installed at all. */
    private static final long FIRST_WATCHER_PATIENCE = TimeUnit.SECONDS.toNanos(3);

    private static final int BACKLOG = 256;

    private final LongSupplier clock;
    private final Deque<Reading> backlog = new ArrayDeque<>(1);
    private @Nullable Consumer<Reading> watcher;
    private boolean everWatched;
    private @Nullable Long firstWatcherDue;
    private int unrecorded;
    private long recordingDue;
    private long events;

    ReadingFeed(LongSupplier clock) {
        this.clock = clock;
    }

    synchronized void watch(@Nullable Consumer<Reading> value) {
        watcher = value;
        everWatched |= value != null;
        while (value != null && !backlog.isEmpty()) {
            value.accept(backlog.remove());
        }
    }

    /** Returns whether the watcher made an event of it. */
    synchronized boolean add(Reading reading) {
        if (watcher != null) {
            long before = events;
            watcher.accept(reading);
            return events != before;
        }
        if (firstWatcherDue == null && isEvidence(reading)) {
            firstWatcherDue = clock.getAsLong() + FIRST_WATCHER_PATIENCE;
        }
        boolean lasting = reading instanceof Reading.Answered
                || reading instanceof Reading.Unreachable
                || reading instanceof Reading.WrongChip;
        if (!lasting || !reading.equals(backlog.peekLast())) {
            backlog.add(reading);
        }
        if (backlog.size() > BACKLOG) {
            backlog.remove(
                    backlog.stream().filter(ReadingFeed::isRoutine).findFirst().orElse(backlog.element()));
        }
        return false;
    }

    /** Events that follow one another share one deadline, so a disk that hangs delays the light only once. */
    synchronized void keepEvidenceUntil(CompletionStage<?> recorded) {
        events++;
        if (unrecorded++ == 0) {
            recordingDue = clock.getAsLong() + DISK_PATIENCE;
        }
        recorded.whenComplete((done, failure) -> recorded());
    }

    /** Whether a write that wipes what the chip shows should wait. */
    synchronized boolean isRecording() {
        if (unrecorded > 0) {
            return recordingDue - clock.getAsLong() > 0;
        }
        return !everWatched && firstWatcherDue != null && firstWatcherDue - clock.getAsLong() > 0;
    }

    /** Whether the reading tells of a fault that a write could wipe from the chip. */
    static boolean isEvidence(Reading reading) {
        if (reading instanceof Reading.Answered answered) {
            Health health = answered.health();
            return !health.failed().isEmpty()
                    || health.thermalShutdown() == Health.Sign.PAST
                    || List.of(health.latch(), health.thermalShutdown(), health.overcurrent())
                            .contains(Health.Sign.PRESENT);
        }
        return reading instanceof Reading.Reset;
    }

    private synchronized void recorded() {
        unrecorded--;
    }

    private static boolean isRoutine(Reading reading) {
        return (reading instanceof Reading.Answered && !isEvidence(reading))
                || reading instanceof Reading.Started
                || reading instanceof Reading.BusError
                || reading instanceof Reading.Unconfirmed;
    }
}
