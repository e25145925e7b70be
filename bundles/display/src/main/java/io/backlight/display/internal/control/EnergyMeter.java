package io.backlight.display.internal.control;

import io.backlight.api.Channels;
import java.util.function.LongSupplier;

/** Adds up what one display's LEDs take, from each change of its output. Thread-safe, and takes no other lock. */
final class EnergyMeter {
    private static final double NANOS_PER_HOUR = 3600e9;

    private final LongSupplier clock;
    private Channels enabled = Channels.NONE;
    private Channels failed = Channels.NONE;
    private double wattsPerChannel;
    private double wattHours;
    private long since;

    EnergyMeter(LongSupplier clock) {
        this.clock = clock;
    }

    synchronized void shows(Channels channels, double wattsEach) {
        addUp();
        enabled = channels;
        wattsPerChannel = wattsEach;
    }

    /** Only light that is known of counts. */
    void dark() {
        shows(Channels.NONE, 0);
    }

    synchronized void failed(Channels channels) {
        addUp();
        failed = channels;
    }

    synchronized double takeWattHours() {
        addUp();
        double taken = wattHours;
        wattHours = 0;
        return taken;
    }

    private void addUp() {
        long now = clock.getAsLong();
        wattHours += wattsPerChannel * enabled.without(failed).count() * (now - since) / NANOS_PER_HOUR;
        since = now;
    }
}
