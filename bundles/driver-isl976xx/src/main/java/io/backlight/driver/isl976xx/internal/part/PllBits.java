package io.backlight.driver.isl976xx.internal.part;

import java.util.Optional;

/** The ISL97674's PLL register, 0x0B, which locks the dimming rate to the video's frame rate. */
public record PllBits(int bits) {
    public static final PllBits AT_RESET = new PllBits(0x10);
    public static final int MAX_DIVIDER = 0x7F;

    /** Under this frame rate the PLL needs its range bit, which makes the result four times higher. */
    private static final double SLOW_VSYNC_HZ = 40;

    public static PllBits of(double vsyncHz, int divider) {
        return new PllBits((vsyncHz < SLOW_VSYNC_HZ ? 0x80 : 0) | divider);
    }

    /** The setting that comes closest to the rate; empty if that is over half a step out of reach. */
    public static Optional<PllBits> nearest(double vsyncHz, double pwmHz) {
        long divider = Math.round(pwmHz / of(vsyncHz, 0).pwmHz(vsyncHz)) - 1;
        return divider < 0 || divider > MAX_DIVIDER ? Optional.empty() : Optional.of(of(vsyncHz, (int) divider));
    }

    public int divider() {
        return bits & MAX_DIVIDER;
    }

    public boolean timesFour() {
        return (bits & 0x80) != 0;
    }

    public double pwmHz(double vsyncHz) {
        return (timesFour() ? 4 : 1) * vsyncHz * (divider() + 1) / 5;
    }
}
