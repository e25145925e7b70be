package io.backlight.driver.isl976xx.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Health.Sign;
import java.util.concurrent.TimeUnit;

/** Knows how long ago a chip was last disturbed, and so how far its signs of health can be believed. */
final class Settling {
    /** 4.5 ms until the backlight is on, and a soft start of 8 ms. */
    private static final long START_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

    /** Beyond the soft start, and the six PWM cycles that a chip takes to give up on a string. */
    private static final long SETTLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    /** The soft start is longer at a low duty; the datasheets do not say by how much. */
    private static final long DIM_SETTLE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int DIM_PWM = 26;

    private final Lane clock;
    private long startedAt;
    private long channelsChangedAt;
    private long settleNanos = SETTLE_NANOS;

    Settling(Lane clock) {
        this.clock = clock;
    }

    /** Current has just begun to flow, or may have. */
    void started(int pwm) {
        startedAt = clock.nanoTime();
        channelsChangedAt = startedAt;
        settleNanos = pwm < DIM_PWM ? DIM_SETTLE_NANOS : SETTLE_NANOS;
    }

    void channelsChanged() {
        channelsChangedAt = clock.nanoTime();
    }

    /** Whether the shortest possible start-up is over. */
    boolean mayBeRunning() {
        return clock.nanoTime() - startedAt >= START_NANOS;
    }

    /** Whether the longest likely start-up is over. */
    boolean isRunning() {
        return clock.nanoTime() - startedAt >= settleNanos;
    }

    /** Whether the chip has had the time to find a bad string among the channels now enabled. */
    boolean channelsProven() {
        return clock.nanoTime() - channelsChangedAt >= settleNanos;
    }

    /** A flag that is up is believed at once; one that is down, only of a chip that has been running. */
    Sign sign(boolean flagged, boolean shining) {
        if (flagged) {
            return Sign.PRESENT;
        }
        return shining && isRunning() ? Sign.ABSENT : Sign.UNKNOWN;
    }
}
