package io.backlight.display.internal.model;

/** How a brightness maps to an amount of light. Both run from 0 to 1. */
public enum DimmingCurve {
    LINEAR,
    /** CIE 1931 lightness, in which equal steps look equal. */
    PERCEPTUAL;

    private static final double KNEE = 0.08;
    private static final double SLOPE = 24389.0 / 2700;

    public double light(double brightness) {
        if (this == LINEAR) {
            return brightness;
        }
        return brightness <= KNEE ? brightness / SLOPE : Math.pow((brightness + 0.16) / 1.16, 3);
    }

    public double brightness(double light) {
        if (this == LINEAR) {
            return light;
        }
        return light <= KNEE / SLOPE ? light * SLOPE : 1.16 * Math.cbrt(light) - 0.16;
    }
}
