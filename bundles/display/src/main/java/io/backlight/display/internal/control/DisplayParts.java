package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.fault.Reading;
import io.backlight.display.internal.arbiter.Arbiter;
import io.backlight.display.internal.arbiter.Situation;
import io.backlight.display.internal.command.CommandQueue;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.store.DesiredState;
import io.backlight.support.log.Log;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * The parts of a display that stay while its bus, driver and setup come and go.
 *
 * @param clock monotonic nanoseconds, the same whichever bus the display is on
 */
record DisplayParts(
        String name,
        DesiredState desired,
        CommandQueue queue,
        StateComposer state,
        ReadingFeed readings,
        EnergyMeter energy,
        Function<DisplaySetup, Situation> situation,
        LongSupplier clock) {
    private static final Log LOG = Log.of(DisplayParts.class);

    /** Makes it known that the chip cannot be commanded. */
    void lose(Reading reading, String reason) {
        if (state.unavailable() == null) {
            LOG.about(name).warn("Display " + Text.quote(name) + " is unavailable: " + reason);
        }
        energy.dark();
        state.lost(reason);
        readings.add(reading);
        state.announce();
    }

    Arbiter arbiter(DisplaySetup setup) {
        return new Arbiter(setup, situation.apply(setup));
    }
}
