package io.backlight.display.internal.command;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The commands that wait for one display's bus. Each is answered exactly once, even if the bus hangs. Thread-safe. */
public final class CommandQueue {
    public static final int CAPACITY = 20_000;
    public static final int PATIENCE_SECONDS = 5;
    public static final long PATIENCE = TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);

    /** Where a command comes from. */
    public enum Origin {
        LIVE,
        /** One of several that have waited, of which only the end result is to be seen. */
        BACKLOG,
        FAIL_SAFE
    }

    /** A command and the way to answer it. */
    public record Entry(Command command, Origin origin, long submitted, CompletableFuture<Outcome> answer) {}

    /** Commands that reach the chip as one. Outside a backlog, only the last may have an action. */
    public static final class Taken {
        public final List<Entry> entries;
        private final long taken;
        private final AtomicBoolean claimed = new AtomicBoolean();
        private volatile @Nullable Runnable undoStoring;

        private Taken(List<Entry> entries, long taken) {
            this.entries = entries;
            this.taken = taken;
        }

        /** Notes that the result is being stored ahead of the chip, and how to undo that if it is refused. */
        public void storedAhead(Runnable undo) {
            undoStoring = undo;
            if (claimed.get()) {
                undo.run();
            }
        }

        public boolean isStoredAhead() {
            return undoStoring != null;
        }

        /** Takes the right to answer. False if the commands have been refused meanwhile. */
        public boolean claim() {
            return claimed.compareAndSet(false, true);
        }

        public void refuse(String reason) {
            if (claim()) {
                Runnable undo = undoStoring;
                if (undo != null) {
                    undo.run();
                }
                CommandQueue.refuse(entries, Outcome.Code.UNAVAILABLE, reason);
            }
        }
    }

    private final Lane watchdog;
    private Deque<Entry> waiting = new ArrayDeque<>(1);
    private @Nullable Taken running;
    private @Nullable Taken putBack;
    private boolean watching;
    private @Nullable String closedBecause;

    public CommandQueue(Lane watchdog) {
        this.watchdog = watchdog;
    }

    /** Whoever holds this object's lock over several calls has their commands taken together. */
    public synchronized CompletableFuture<Outcome> add(Command command, Origin origin) {
        if (closedBecause != null) {
            return CompletableFuture.completedFuture(new Outcome.Refused(Outcome.Code.UNAVAILABLE, closedBecause));
        }
        if (waiting.size() >= CAPACITY) {
            return CompletableFuture.completedFuture(new Outcome.Refused(
                    Outcome.Code.BUSY, CAPACITY + " commands are waiting for this display; send fewer"));
        }
        Entry entry = new Entry(command, origin, watchdog.nanoTime(), new CompletableFuture<>());
        waiting.add(entry);
        watch(PATIENCE);
        return entry.answer();
    }

    /** What was put back, or else all that waits up to the first live action; null if nothing does. */
    public synchronized @Nullable Taken take() {
        Taken again = putBack;
        putBack = null;
        if (again != null && !again.claimed.get()) {
            return again;
        }
        List<Entry> entries = new ArrayList<>();
        for (Entry entry = waiting.poll(); entry != null; entry = waiting.poll()) {
            entries.add(entry);
            if (entry.command().action() != null && entry.origin() != Origin.BACKLOG) {
                break;
            }
        }
        if (entries.isEmpty()) {
            return null;
        }
        running = new Taken(entries, watchdog.nanoTime());
        return running;
    }

    /** Leaves commands that must wait for the disk to whoever takes next, which may be another bus or driver. */
    public void putBack(Taken batch) {
        String reason;
        synchronized (this) {
            reason = closedBecause;
            putBack = batch;
        }
        if (reason != null) {
            batch.refuse(reason);
        }
    }

    public synchronized boolean isEmpty() {
        return waiting.isEmpty() && putBack == null;
    }

    /** Refuses what waits, and all that comes later. A batch that is on the bus is left to end. */
    public void close(String reason) {
        List<Entry> dropped;
        Taken postponed;
        synchronized (this) {
            closedBecause = reason;
            dropped = List.copyOf(waiting);
            waiting.clear();
            postponed = putBack;
        }
        if (postponed != null) {
            postponed.refuse(reason);
        }
        refuse(dropped, Outcome.Code.UNAVAILABLE, reason);
    }

    private void watch(long delay) {
        if (!watching) {
            watching = true;
            watchdog.schedule(Lane.Priority.POLL, delay, this::refuseOverdue);
        }
    }

    private void refuseOverdue() {
        List<Entry> overdue = new ArrayList<>();
        Taken stuck;
        boolean moving;
        synchronized (this) {
            long now = watchdog.nanoTime();
            while (!waiting.isEmpty() && now - waiting.element().submitted() >= PATIENCE) {
                overdue.add(waiting.remove());
            }
            moving = running != null && now - running.taken < PATIENCE;
            stuck = moving ? null : running;
            watching = false;
            if (moving || !waiting.isEmpty()) {
                watch(PATIENCE / 10);
            } else {
                // Lets go of what a flood made large.
                running = null;
                waiting = new ArrayDeque<>(1);
            }
        }
        String hung = "the display's bus has not been free for " + PATIENCE_SECONDS
                + " s; check that it is there and does not hang";
        if (stuck != null) {
            stuck.refuse(hung);
        }
        if (moving) {
            refuse(
                    overdue,
                    Outcome.Code.BUSY,
                    "the command waited " + PATIENCE_SECONDS + " s behind others; send fewer actions");
        } else {
            refuse(overdue, Outcome.Code.UNAVAILABLE, hung);
        }
    }

    private static void refuse(List<Entry> entries, Outcome.Code code, String reason) {
        Outcome refused = new Outcome.Refused(code, reason);
        entries.forEach(entry -> entry.answer().complete(refused));
    }
}
