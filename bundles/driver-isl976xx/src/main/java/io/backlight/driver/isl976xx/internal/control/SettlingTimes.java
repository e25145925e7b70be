package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Health.Sign;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/**
 * Knows how long ago a chip was last disturbed, and so how far its signs of health can be believed. Each question is of
 * a moment, which must be one before the read that it judges: the thread may have stalled since.
 */
final class SettlingTimes {
    /** 4.5 ms until the backlight is on, and a soft start of 8 ms. */
    private static final long START_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

    /** Beyond the soft start, and the six PWM cycles that a chip takes to give up on a string. */
    private static final long SETTLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    /** The soft start is longer at a low duty; the datasheets do not say by how much. */
    private static final long DIM_SETTLE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int DIM_PWM = 26;

    private final Lane clock;
    private final long[] channelStartedAt = new long[Byte.SIZE];
    private Channels enabled = Channels.NONE;
    private long startedAt;
    private long channelsChangedAt;
    private long settleNanos = SETTLE_NANOS;
    private boolean dim;

    SettlingTimes(Lane clock) {
        this.clock = clock;
    }

    /** Current has just begun to flow, or may have. */
    void started(int pwm) {
        startedAt = clock.nanoTime();
        dimsTo(pwm);
        channelsRestarted();
    }

    /** Channels that start from now on do so at this duty. */
    void dimsTo(int pwm) {
        dim = pwm < DIM_PWM;
    }

    void channelsRestarted() {
        channelsChanged();
        Arrays.fill(channelStartedAt, channelsChangedAt);
    }

    void channelsEnabled(Channels channels) {
        channelsChanged();
        channels.without(enabled).numbers().forEach(channel -> channelStartedAt[channel] = channelsChangedAt);
        enabled = channels;
    }

    private void channelsChanged() {
        channelsChangedAt = clock.nanoTime();
        settleNanos = dim ? DIM_SETTLE_NANOS : SETTLE_NANOS;
    }

    long now() {
        return clock.nanoTime();
    }

    /** The channels that may not show in 0x09 yet, though nothing is wrong with them. */
    Channels startingChannels(long at) {
        return channelsYoungerThan(settleNanos, at);
    }

    Channels channelsYoungerThan(long nanos, long at) {
        int mask = 0;
        for (int channel = 0; channel < channelStartedAt.length; channel++) {
            mask |= at - channelStartedAt[channel] < nanos ? 1 << channel : 0;
        }
        return new Channels(mask);
    }

    /** The longest that a channel is likely to take to start. */
    long settleNanos() {
        return settleNanos;
    }

    long nanosUntilMayBeRunning() {
        return Math.max(0, START_NANOS - (clock.nanoTime() - startedAt));
    }

    /** Whether the shortest possible start-up is over. */
    boolean mayBeRunning(long at) {
        return at - startedAt >= START_NANOS;
    }

    /** Whether the longest likely start-up is over. */
    boolean isRunning(long at) {
        return at - startedAt >= settleNanos;
    }

    /** Whether the chip has had the time to find a bad string among the channels now enabled. */
    boolean channelsProven(long at) {
        return at - channelsChangedAt >= settleNanos;
    }

    /** A flag that is up is believed at once; one that is down, only of a chip that has been running. */
    Sign sign(boolean flagged, boolean shining, long at) {
        if (flagged) {
            return Sign.PRESENT;
        }
        return shining && isRunning(at) ? Sign.ABSENT : Sign.UNKNOWN;
    }
}
