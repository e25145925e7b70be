package io.backlight.display.internal;

import io.backlight.api.chip.Output;

/**
 * A brightness with the duty and current that stand for it.
 *
 * @param brightness in percent, above 0; where a raw command set duty or current to 0, the last one that gave light
 */
record Level(double brightness, int pwm, int dc) {
    /** In proportion to the light. */
    int product() {
        return pwm * dc;
    }

    boolean isShownBy(Output output) {
        return pwm == output.pwm() && dc == output.dc();
    }
}
