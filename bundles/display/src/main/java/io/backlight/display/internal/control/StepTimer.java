package io.backlight.display.internal.control;

import io.backlight.api.bus.Lane;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs one task at the earliest of the times for which it has been asked. Confined to its lane. */
final class StepTimer {
    /** A time that is only this much earlier is the same one, reckoned again. */
    private static final long SLACK = TimeUnit.MILLISECONDS.toNanos(1);

    private final Lane lane;
    private final Runnable task;
    private Lane.@Nullable Timer timer;
    private long due;

    StepTimer(Lane lane, Runnable task) {
        this.lane = lane;
        this.task = task;
    }

    /** {@link Long#MAX_VALUE} asks for nothing. */
    void runWithin(long nanos) {
        if (nanos == Long.MAX_VALUE) {
            return;
        }
        long wanted = lane.nanoTime() + nanos;
        if (timer == null || due - wanted > SLACK) {
            cancel();
            due = wanted;
            timer = lane.schedule(Lane.Priority.COMMAND, nanos, () -> {
                timer = null;
                task.run();
            });
        }
    }

    void cancel() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
