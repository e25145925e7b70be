package io.backlight.display.internal.store;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.util.concurrent.TimeUnit;

/** Decides what a display is to show when the gateway meets its chip for the first time since starting. */
record StartupPolicy(DisplaySetup setup, Chip.Found found) {
    /** A display never seen before stays as it is. */
    Scene withoutPast() {
        Output chip = found.output();
        DimmingLevel level = setup.dimmer().full();
        return Scene.steady(
                chip.on() || setup.powerOn() == DisplaySetup.PowerOn.ON,
                chip.on() ? onChip(level) : level,
                chip.channels());
    }

    /** The chip knows better than the stored scene, which may be a second old. */
    Scene after(StoredState past, long now) {
        Output chip = found.output();
        Scene known = past.under(setup);
        if (!chip.on()) {
            return known.switched(found.fresh() && lightsAtPowerOn(known));
        }
        Long resumeMillis = past.resumeMillis();
        if (resumeMillis != null && past.place().equals(setup.place())) {
            return known.moving(new Motion.Fade(
                    onChip(known.level()),
                    known.on() ? known.level().brightness() : 0,
                    now,
                    TimeUnit.MILLISECONDS.toNanos(resumeMillis)));
        }
        boolean asLeft = past.scene().level().isShownBy(chip);
        if (!asLeft && chip.pwm() * chip.dc() == 0) {
            // The process died in the dark half of a blink.
            return known;
        }
        boolean sameChannels =
                known.cycle() != null || chip.channels().equals(past.scene().channels());
        return new Scene(
                true,
                asLeft ? known.level() : onChip(known.level()),
                sameChannels ? known.channels() : chip.channels(),
                known.cycle(),
                null);
    }

    private boolean lightsAtPowerOn(Scene known) {
        return switch (setup.powerOn()) {
            case RESTORE -> known.on();
            case ON -> true;
            case OFF -> false;
        };
    }

    /** The current limit holds even against a chip that someone else lit. */
    private DimmingLevel onChip(DimmingLevel previous) {
        return setup.dimmer()
                .recognise(
                        found.output().pwm(),
                        Math.min(found.output().dc(), setup.chip().dc().max()),
                        previous);
    }
}
