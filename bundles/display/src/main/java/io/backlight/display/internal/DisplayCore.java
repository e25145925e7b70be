package io.backlight.display.internal;

import io.backlight.api.Text;
import io.backlight.api.fault.Reading;
import io.backlight.support.log.Log;
import java.util.function.LongSupplier;

/**
 * The parts of a display that stay while its bus, driver and setup come and go.
 *
 * @param clock monotonic nanoseconds, the same whichever bus the display is on
 */
record DisplayCore(
        String name, Intent intent, CommandQueue queue, StateHolder state, Readings readings, LongSupplier clock) {
    private static final Log LOG = Log.of(DisplayCore.class);

    /** Makes it known that the chip cannot be commanded. */
    void lose(Reading reading, String reason) {
        if (state.unavailable() == null) {
            LOG.warn("Display " + Text.quote(name) + " is unavailable: " + reason);
        }
        state.lost(reason);
        readings.add(reading);
        state.announce();
    }
}
