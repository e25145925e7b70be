package io.backlight.monitor.internal.poll;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.display.Display;
import io.backlight.api.fault.Probe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Decides when each display is polled. Thread-safe.
 *
 * <p>Polls fall on whole multiples of their period, so displays with one period cost one wake-up between them, and
 * each keeps its place in the round.
 */
final class PollSchedule {
    private static final double MAX_BUS_SHARE = 0.5;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private static final class Entry {
        final Display display;
        Probe.Policy policy;
        long periodMillis;
        long dueNanos;

        Entry(Display display, Probe.Policy policy) {
            this.display = display;
            this.policy = policy;
        }
    }

    private final Lane lane;
    private final long origin;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private boolean stale;
    private Lane.Timer timer = () -> {};

    PollSchedule(Lane lane) {
        this.lane = lane;
        origin = lane.nanoTime();
    }

    void add(Display display) {
        Entry entry = new Entry(display, display.probe().policy());
        synchronized (this) {
            entries.put(display.name(), entry);
            invalidate();
        }
    }

    synchronized void remove(Display display) {
        Entry entry = entries.get(display.name());
        if (entry != null && entry.display.equals(display)) {
            entries.remove(display.name());
            invalidate();
        }
    }

    /** Takes up a change in how the display wants to be watched, if there is one. */
    void review(Display display) {
        Probe.Policy policy = display.probe().policy();
        synchronized (this) {
            Entry entry = entries.get(display.name());
            if (entry != null && !entry.policy.equals(policy)) {
                entry.policy = policy;
                invalidate();
            }
        }
    }

    synchronized OptionalInt pollMillis(String display) {
        plan();
        Entry entry = entries.get(display);
        return entry == null ? OptionalInt.empty() : OptionalInt.of((int) entry.periodMillis);
    }

    private void invalidate() {
        if (!stale) {
            stale = true;
            wakeAfter(0);
        }
    }

    private void wakeAfter(long nanos) {
        timer.cancel();
        timer = lane.schedule(Priority.POLL, nanos, this::tick);
    }

    /** Stretches all periods on a bus by one factor, so that polling leaves half of it to commands. */
    private void plan() {
        if (!stale) {
            return;
        }
        stale = false;
        Map<String, Double> shares = new HashMap<>();
        for (Entry entry : entries.values()) {
            Probe.Policy policy = entry.policy;
            double share = (double) policy.wireNanosPerPoll() / NANOS_PER_MILLI / policy.pollMillis();
            shares.merge(policy.physicalBus(), policy.physicalBus().isEmpty() ? 0 : share, Double::sum);
        }
        for (Entry entry : entries.values()) {
            double stretch = Math.max(1, shares.getOrDefault(entry.policy.physicalBus(), 0.0) / MAX_BUS_SHARE);
            // The small subtraction keeps a rounding error in the sum from adding a millisecond.
            long period = (long) Math.ceil(entry.policy.pollMillis() * stretch - 1e-6);
            if (period != entry.periodMillis) {
                long next = nextMultiple(period, lane.nanoTime() - origin);
                entry.dueNanos = entry.periodMillis == 0 ? next : Math.min(entry.dueNanos, next);
                entry.periodMillis = period;
            }
        }
    }

    private void tick() {
        List<Display> due = new ArrayList<>();
        synchronized (this) {
            plan();
            long now = lane.nanoTime() - origin;
            long next = Long.MAX_VALUE;
            for (Entry entry : entries.values()) {
                if (entry.dueNanos <= now) {
                    due.add(entry.display);
                    entry.dueNanos = nextMultiple(entry.periodMillis, now);
                }
                next = Math.min(next, entry.dueNanos);
            }
            if (next != Long.MAX_VALUE) {
                wakeAfter(next - now);
            }
        }
        for (Display display : due) {
            display.probe().poll();
            review(display);
        }
    }

    private static long nextMultiple(long periodMillis, long nowNanos) {
        long period = periodMillis * NANOS_PER_MILLI;
        return (nowNanos / period + 1) * period;
    }
}
