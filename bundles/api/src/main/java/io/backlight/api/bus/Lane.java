package io.backlight.api.bus;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Runs tasks one at a time, and keeps monotonic time for them. Each physical bus has one.
 *
 * <p>Any thread may hand in tasks, and never waits. Tasks of one priority run in order. Once the lane's provider has
 * stopped, tasks are dropped without notice.
 */
@ConsumerType
public interface Lane {
    /** Commands go before polls, but a flood of commands does not shut polls out. */
    enum Priority {
        COMMAND,
        POLL
    }

    /** A task that waits for its time. */
    @FunctionalInterface
    interface Timer {
        /** Drops the task, unless it has begun. */
        void cancel();
    }

    void execute(Priority priority, Runnable task);

    Timer schedule(Priority priority, long delayNanos, Runnable task);

    /** Monotonic time; only differences mean anything. */
    long nanoTime();

    /** Holds the calling task, and so the lane, for at least this long. For waits that the hardware dictates. */
    void pause(long nanos);
}
