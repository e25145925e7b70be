package io.backlight.transport.sim.internal.chip;

import io.backlight.api.bus.Pins.Wave;
import java.nio.ByteBuffer;

/** The EN/PWM pin, which both dims a chip and, by staying low, shuts it down. */
public final class EnableInput {
    public static final Wave HIGH = new Wave(1, 1);
    private static final long SHUTDOWN_NANOS = 28_000_000;

    private final ChipModel.Family family;
    private Wave wave;
    private boolean awake;
    private long lowSince;
    private long wokeAt;

    EnableInput(ChipModel.Family family, Wave wave, long now) {
        this.family = family;
        this.wave = wave;
        awake = !stalls(wave);
        wokeAt = now - SHUTDOWN_NANOS;
    }

    public void drive(Wave next, long now) {
        if (!stalls(wave)) {
            lowSince = now;
        }
        wave = next;
        boolean wakes = wakes();
        if (!awake && wakes) {
            awake = true;
            wokeAt = now;
        } else if (!wakes && now - wokeAt < family.firstPulseNanos) {
            awake = false;
        }
    }

    /** The supply comes back, and the chip wants its first pulse again. */
    void powerUp() {
        awake &= wakes();
    }

    public void advance(long now) {
        if (nanosToShutdown(now) <= 0) {
            awake = false;
        }
    }

    long nanosToShutdown(long now) {
        return awake && stalls(wave) ? lowSince + SHUTDOWN_NANOS + 1 - now : Long.MAX_VALUE;
    }

    boolean isAwake() {
        return awake;
    }

    boolean isBusReady(long now) {
        return awake && now - wokeAt >= family.busReadyNanos;
    }

    public double duty() {
        return wave.highNanos() == 0 ? 0 : (double) wave.highNanos() / wave.periodNanos();
    }

    public Wave wave() {
        return wave;
    }

    public void save(ByteBuffer out) {
        out.putLong(wave.periodNanos()).putLong(wave.highNanos()).put((byte) (awake && !stalls(wave) ? 1 : 0));
    }

    public void load(ByteBuffer in) {
        wave = new Wave(in.getLong(), in.getLong());
        awake = in.get() != 0;
    }

    private boolean wakes() {
        return !stalls(wave) && (duty() == 1 || wave.highNanos() >= family.firstPulseNanos);
    }

    private static boolean stalls(Wave wave) {
        return wave.highNanos() == 0 || wave.periodNanos() - wave.highNanos() > SHUTDOWN_NANOS;
    }
}
