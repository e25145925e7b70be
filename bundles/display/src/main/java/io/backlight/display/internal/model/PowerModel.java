package io.backlight.display.internal.model;

import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;

/**
 * What a display's LEDs take, without the boost converter's losses.
 *
 * @param volts one string's forward voltage, times the chips in a gang and any fixed duty on the chip's input
 */
public record PowerModel(double volts) {
    /** The mean power of one channel, given its peak current. */
    public double wattsPerChannel(Output output, double milliamps) {
        return output.isShining() ? volts * milliamps / 1000 * output.pwm() / ChipSpec.FULL : 0;
    }
}
