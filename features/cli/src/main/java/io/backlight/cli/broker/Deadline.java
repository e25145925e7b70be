package io.backlight.cli.broker;

import java.time.Duration;

/** A moment on the monotonic clock. */
public record Deadline(long nanoTime) {
    public static Deadline after(Duration wait) {
        return new Deadline(System.nanoTime() + wait.toNanos());
    }

    public long leftNanos() {
        return nanoTime - System.nanoTime();
    }
}
