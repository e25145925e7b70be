package io.backlight.display.internal;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import java.util.concurrent.TimeUnit;

/** Decides what a display is to show when the gateway meets its chip for the first time since starting. */
record Takeover(Setup setup, Chip.Found found) {
    /** A display never seen before stays as it is. */
    Scene withoutPast() {
        Output chip = found.output();
        Level level = setup.dimmer().full();
        return Scene.steady(
                chip.on() || setup.powerOn() == Setup.PowerOn.ON, chip.on() ? onChip(level) : level, chip.channels());
    }

    /** The chip knows better than the stored scene, which may be a second old. */
    Scene after(Remembered past, long now) {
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
    private Level onChip(Level previous) {
        return setup.dimmer()
                .recognise(
                        found.output().pwm(),
                        Math.min(found.output().dc(), setup.chip().dc().max()),
                        previous);
    }
}
