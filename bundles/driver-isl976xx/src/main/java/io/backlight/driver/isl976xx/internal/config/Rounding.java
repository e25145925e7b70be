package io.backlight.driver.isl976xx.internal.config;

import io.backlight.api.Text;

/** Rounds computed figures to what the datasheets' constants can bear. */
final class Rounding {
    private Rounding() {}

    static double round(double value) {
        return Math.round(value * 100) / 100.0;
    }

    static String text(double value) {
        return Text.number(round(value));
    }
}
