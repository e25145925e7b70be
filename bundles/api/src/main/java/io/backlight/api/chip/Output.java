package io.backlight.api.chip;

import io.backlight.api.Channels;

/**
 * What a chip puts out, or would if it were on.
 *
 * @param pwm the duty, in 255ths
 * @param dc the current, in 255ths
 */
public record Output(boolean on, int pwm, int dc, Channels channels) {
    public Output switched(boolean value) {
        return new Output(value, pwm, dc, channels);
    }

    /** Whether any current flows. */
    public boolean isShining() {
        return on && pwm > 0 && dc > 0 && !channels.isEmpty();
    }
}
