package io.backlight.driver.isl976xx.internal;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Wiring;
import io.backlight.driver.isl976xx.internal.access.RetryingTransfers;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.control.BusChip;
import io.backlight.driver.isl976xx.internal.control.EnablePin;
import io.backlight.driver.isl976xx.internal.control.StrappedChip;
import io.backlight.driver.isl976xx.internal.control.WakingChip;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import java.util.OptionalDouble;

/** A chip's settings as the display sees them, and the choice of the class that drives it. */
record Isl976xxPlan(ChipSettings settings) implements ChipPlan {
    @Override
    public ChipSpec spec() {
        return settings.spec();
    }

    @Override
    public OptionalDouble milliamps(int dc) {
        return settings.milliamps(dc);
    }

    @Override
    public Chip attach(Wiring wiring) {
        if (settings.mode() == DutyMode.PINS) {
            return new StrappedChip(settings, wiring);
        }
        RetryingTransfers transfers = new RetryingTransfers(settings.address(), wiring);
        EnablePin pin = new EnablePin(settings, wiring);
        Chip chip = new BusChip(settings, wiring, transfers, pin);
        return settings.pins().enablePwm() == null ? chip : new WakingChip(chip, transfers, pin, wiring.lane());
    }
}
