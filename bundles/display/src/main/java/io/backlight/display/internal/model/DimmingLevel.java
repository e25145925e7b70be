package io.backlight.display.internal.model;

import io.backlight.api.chip.Output;

/**
 * A brightness with the duty and current that stand for it.
 *
 * @param brightness in percent, above 0; where a raw command set duty or current to 0, the last one that gave light
 */
public record DimmingLevel(double brightness, int pwm, int dc) {
    /** In proportion to the light. */
    public int product() {
        return pwm * dc;
    }

    public boolean isShownBy(Output output) {
        return pwm == output.pwm() && dc == output.dc();
    }
}
