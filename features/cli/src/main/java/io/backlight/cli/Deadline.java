package io.backlight.cli;

import java.time.Duration;

/** A moment on the monotonic clock. */
record Deadline(long nanoTime) {
    static Deadline after(Duration wait) {
        return new Deadline(System.nanoTime() + wait.toNanos());
    }

    long leftNanos() {
        return nanoTime - System.nanoTime();
    }
}
