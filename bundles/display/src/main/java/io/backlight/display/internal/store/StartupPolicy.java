package io.backlight.display.internal.store;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Scene;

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

    ControlState after(StoredState past, long now) {
        ControlState known = past.under(setup);
        StoredState.Resume resume = past.place().equals(setup.place()) ? past.resume() : null;
        if (found.fresh() && !found.output().on() && (resume == null || !resume.clearing())) {
            return known.map(scene -> scene.switched(lightsAtPowerOn(scene)));
        }
        if (resume != null) {
            return known.withScene(resumed(known.scene(), resume, now));
        }
        boolean held = known.hold() != null && past.place().equals(setup.place());
        return held ? known : known.withScene(believed(past.state().scene(), known.scene()));
    }

    /** A fade goes on from where the chip is, for the share of its time that is left. */
    private Scene resumed(Scene known, StoredState.Resume resume, long now) {
        if (resume.millis() == 0) {
            return known;
        }
        Scene left = Scene.steady(found.output().on(), onChip(known.level()), known.channels());
        double to = known.on() ? known.level().brightness() : 0;
        double at = left.isLit() ? left.level().brightness() : 0;
        Double from = resume.from();
        double share = from == null || from == to ? 1 : Math.min(1, Math.abs((to - at) / (to - from)));
        return known.fadingFrom(left, now, Math.round(share * resume.millis() * 1e6), setup.dimmer());
    }

    /** The chip knows better than the stored scene, which may be a second old. */
    private Scene believed(Scene stored, Scene known) {
        Output chip = found.output();
        if (!chip.on()) {
            return known.switched(false);
        }
        boolean asLeft = stored.level().isShownBy(chip);
        if (!asLeft && chip.pwm() * chip.dc() == 0) {
            // The process died while the chip was held dark, as it is on its way to being lit.
            return known;
        }
        boolean sameChannels = known.cycle() != null || chip.channels().equals(stored.channels());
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
