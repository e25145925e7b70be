package io.backlight.transport.sim.internal;

import io.backlight.api.bus.Lane;

/** Holds a lane for as long as bits take on the wire: never less, and as little more as the scheduler allows. */
final class WireTime {
    static final int BYTE_BITS = 20;
    static final int WRITE_BITS = 29;
    static final int READ_BITS = 39;
    static final int NACK_BITS = 11;

    private static final long MAX_LATENESS_NANOS = 150_000;
    private static final long LATENESS_STEP_NANOS = 1_000;

    private final Lane lane;
    private final int clockKhz;

    /** Follows the median of how late a pause ends: on Linux some 60 microseconds, a fifth of a write. */
    private long latenessNanos;

    WireTime(Lane lane, int clockKhz) {
        this.lane = lane;
        this.clockKhz = clockKhz;
    }

    long nanos(int bits) {
        return clockKhz == 0 ? 0 : bits * 1_000_000L / clockKhz;
    }

    /** Returns when the bits that began at {@code start} have passed. It wakes early and spins the last stretch. */
    void await(long start, int bits) {
        long end = start + nanos(bits);
        long wake = end - latenessNanos;
        long sleep = wake - lane.nanoTime();
        if (sleep > 0) {
            lane.pause(sleep);
            long step = Long.signum(lane.nanoTime() - wake - latenessNanos) * LATENESS_STEP_NANOS;
            latenessNanos = Math.max(0, Math.min(MAX_LATENESS_NANOS, latenessNanos + step));
        }
        long giveUp = System.nanoTime() + latenessNanos;
        while (end - lane.nanoTime() > 0 && giveUp - System.nanoTime() > 0) {
            Thread.onSpinWait();
        }
        // Spinning does not move a lane that runs on fake time.
        lane.pause(end - lane.nanoTime());
    }
}
