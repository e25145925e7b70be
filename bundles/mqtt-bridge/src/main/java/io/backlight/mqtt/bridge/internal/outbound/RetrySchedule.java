package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Says when to try again each topic that the broker has refused. A topic's pause grows with the time for which it has
 * been refused, so a passing quota leaves it wrong only briefly, and a lasting ACL costs little. However many topics there
 * are, tries that fail come at a bounded rate. For use on the lane only.
 */
final class RetrySchedule {
    static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int AGE_PER_PAUSE = 16;
    private static final int TRIES_PER_TURN = 2;

    private static final class Refused {
        private final long sinceNanos;
        private long dueNanos;
        private boolean trying;

        Refused(long sinceNanos) {
            this.sinceNanos = sinceNanos;
        }
    }

    private final Lane lane;
    private final Consumer<String> retry;
    private final Map<String, Refused> refused = new HashMap<>();
    private Lane.@Nullable Timer tick;
    private long tickNanos;

    RetrySchedule(Lane lane, Consumer<String> retry) {
        this.lane = lane;
        this.retry = retry;
    }

    /** Returns for how long the topic has been refused. */
    Duration refused(String topic) {
        long now = lane.nanoTime();
        Refused entry = refused.computeIfAbsent(topic, name -> new Refused(now));
        long age = now - entry.sinceNanos;
        entry.dueNanos = now + Math.min(age / AGE_PER_PAUSE, LONGEST_PAUSE.toNanos());
        entry.trying = false;
        tickBy(entry.dueNanos);
        return Duration.ofNanos(age);
    }

    /** The topic needs no more tries. If it did before, the broker may take others again too. */
    void settled(String topic) {
        if (refused.remove(topic) != null) {
            takeTurn();
        }
    }

    boolean isEmpty() {
        return refused.isEmpty();
    }

    void clear() {
        refused.clear();
    }

    /** Recent refusals go first, as they are the likeliest to have passed. */
    private void takeTurn() {
        long now = lane.nanoTime();
        Comparator<Refused> order = Comparator.<Refused, Boolean>comparing(
                        entry -> now - entry.sinceNanos > LONGEST_PAUSE.toNanos())
                .thenComparingLong(entry -> entry.dueNanos - now);
        List<Map.Entry<String, Refused>> due = refused.entrySet().stream()
                .filter(entry -> !entry.getValue().trying && entry.getValue().dueNanos - now <= 0)
                .sorted(Map.Entry.comparingByValue(order))
                .limit(TRIES_PER_TURN)
                .toList();
        for (Map.Entry<String, Refused> entry : due) {
            entry.getValue().trying = true;
            retry.accept(entry.getKey());
        }
        refused.values().stream()
                .filter(entry -> !entry.trying)
                .mapToLong(entry -> entry.dueNanos - now)
                .min()
                .ifPresent(wait -> tickBy(now + wait));
    }

    private void tickBy(long dueNanos) {
        long now = lane.nanoTime();
        long waitNanos = Math.max(dueNanos - now, TICK_NANOS);
        if (tick == null || waitNanos < tickNanos - now) {
            if (tick != null) {
                tick.cancel();
            }
            tickNanos = now + waitNanos;
            tick = lane.schedule(Lane.Priority.COMMAND, waitNanos, () -> {
                tick = null;
                takeTurn();
            });
        }
    }
}
