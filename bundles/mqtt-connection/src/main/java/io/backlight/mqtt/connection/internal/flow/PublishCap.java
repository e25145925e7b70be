package io.backlight.mqtt.connection.internal.flow;

import java.util.concurrent.TimeUnit;

/** Lets through no more than a number of messages in any one second. Not thread-safe. */
final class PublishCap {
    private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** When each of the latest messages went, as a ring. */
    private final long[] sentAt;

    private long sent;

    /** A cap of 0 is none. */
    PublishCap(int perSecond) {
        sentAt = new long[perSecond];
    }

    /** Counts a message and returns 0, or else returns how long it has to wait. */
    long take(long nowNanos) {
        if (sentAt.length == 0) {
            return 0;
        }
        int oldest = (int) (sent % sentAt.length);
        long waitNanos = sent < sentAt.length ? 0 : SECOND_NANOS - (nowNanos - sentAt[oldest]);
        if (waitNanos > 0) {
            return waitNanos;
        }
        sentAt[oldest] = nowNanos;
        sent++;
        return 0;
    }
}
