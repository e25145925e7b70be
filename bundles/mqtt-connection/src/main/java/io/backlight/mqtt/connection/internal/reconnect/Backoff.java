package io.backlight.mqtt.connection.internal.reconnect;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/** Waits that double up to a cap, each cut by up to half at random so that a fleet does not return in step. */
final class Backoff {
    private static final long FIRST_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private final long capNanos;
    private final RandomGenerator random;
    private long ceilingNanos = FIRST_NANOS;

    Backoff(Duration cap, RandomGenerator random) {
        capNanos = cap.toNanos();
        this.random = random;
    }

    long nextNanos() {
        long waitNanos = random.nextLong(ceilingNanos / 2, ceilingNanos + 1);
        ceilingNanos = Math.min(ceilingNanos * 2, capNanos);
        return waitNanos;
    }

    void reset() {
        ceilingNanos = FIRST_NANOS;
    }
}
