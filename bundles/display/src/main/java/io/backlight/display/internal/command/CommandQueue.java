package io.backlight.display.internal.command;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The commands that wait for one display's bus. Each is answered exactly once, even if the bus hangs. Thread-safe. */
public final class CommandQueue {
    public static final int CAPACITY = 20_000;
    public static final int PATIENCE_SECONDS = 5;
    public static final long PATIENCE = TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);

    /** A command and the way to answer it. */
    public record Entry(Command command, long submitted, CompletableFuture<Outcome> answer) {}

    /** Commands that reach the chip as one. Only the last may have an action. */
    public static final class Taken {
        final List<Entry> entries;
        private final long taken;
        private final AtomicBoolean claimed = new AtomicBoolean();

        private Taken(List<Entry> entries, long taken) {
            this.entries = entries;
            this.taken = taken;
        }

        /** Takes the right to answer. False if the commands have been refused meanwhile. */
        public boolean claim() {
            return claimed.compareAndSet(false, true);
        }

        public void refuse(String reason) {
            if (claim()) {
                CommandQueue.refuse(entries, Outcome.Code.UNAVAILABLE, reason);
            }
        }
    }

    private final Lane watchdog;
    private Deque<Entry> waiting = new ArrayDeque<>(1);
    private @Nullable Taken running;
    private boolean watching;
    private @Nullable String closedBecause;

    public CommandQueue(Lane watchdog) {
        this.watchdog = watchdog;
    }

    public synchronized CompletionStage<Outcome> add(Command command) {
        if (closedBecause != null) {
            return CompletableFuture.completedStage(new Outcome.Refused(Outcome.Code.UNAVAILABLE, closedBecause));
        }
        if (waiting.size() >= CAPACITY) {
            return CompletableFuture.completedStage(new Outcome.Refused(
                    Outcome.Code.BUSY, CAPACITY + " commands are waiting for this display; send fewer"));
        }
        Entry entry = new Entry(command, watchdog.nanoTime(), new CompletableFuture<>());
        waiting.add(entry);
        watch(PATIENCE);
        return entry.answer();
    }

    /** All that waits, up to the first action; null if nothing does. */
    public synchronized @Nullable Taken take() {
        List<Entry> entries = new ArrayList<>();
        for (Entry entry = waiting.poll(); entry != null; entry = waiting.poll()) {
            entries.add(entry);
            if (entry.command().action() != null) {
                break;
            }
        }
        if (entries.isEmpty()) {
            return null;
        }
        running = new Taken(entries, watchdog.nanoTime());
        return running;
    }

    public synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Refuses what waits, and all that comes later. A batch that is on the bus is left to end. */
    public void close(String reason) {
        List<Entry> dropped;
        synchronized (this) {
            closedBecause = reason;
            dropped = List.copyOf(waiting);
            waiting.clear();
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
