package io.backlight.display.internal.model;

import io.backlight.api.chip.ChipSpec.Range;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Turns a brightness into duty and current, and back.
 *
 * @param minPercent the share of the chip's light that a brightness just above 0 stands for
 * @param maxPercent the share that a brightness of 100 stands for
 */
public record Dimmer(Method method, DimmingCurve curve, Range pwm, Range dc, double minPercent, double maxPercent) {
    /** The brightness of a raw level that lies below the range. */
    private static final double LEAST_PERCENT = 0.01;

    private static final int MAX_DECIMALS = 4;
    private static final double TOLERANCE = 0.01;

    /** What a brightness sets. The level that it does not set is left as it is, as a trim. */
    public enum Method {
        PWM,
        DC,
        COMBINED
    }

    /** A dimmer over the chip's whole range. */
    public Dimmer(Method method, DimmingCurve curve, Range pwm, Range dc) {
        this(method, curve, pwm, dc, 0, 100);
    }

    public boolean isNarrowed() {
        return minPercent > 0 || maxPercent < 100;
    }

    public boolean setsPwm() {
        return method != Method.DC;
    }

    public boolean setsDc() {
        return method != Method.PWM;
    }

    public boolean canDim() {
        return (!setsPwm() || pwm.isAdjustable()) && (!setsDc() || dc.isAdjustable());
    }

    public DimmingLevel full() {
        return level(100, new DimmingLevel(100, pwm.max(), dc.max()));
    }

    /** The level for a brightness, never dark. It takes its trim from the present one. */
    public DimmingLevel level(double brightness, DimmingLevel present) {
        double light = minPercent / 100 + span() * curve.light(brightness / 100);
        return switch (method) {
            case PWM -> new DimmingLevel(brightness, lit(pwm.max() * light, pwm), trim(present.dc(), dc));
            case DC -> new DimmingLevel(brightness, trim(present.pwm(), pwm), lit(dc.max() * light, dc));
            case COMBINED -> solve(brightness, light * pwm.max() * dc.max());
        };
    }

    /** The level that has this duty and current, under the shortest brightness that leads back to them. */
    public DimmingLevel recognise(int duty, int current, DimmingLevel previous) {
        DimmingLevel raw = new DimmingLevel(previous.brightness(), duty, current);
        if (raw.product() == 0 || level(previous.brightness(), raw).equals(raw)) {
            return raw;
        }
        double light = (setsPwm() ? (double) duty / pwm.max() : 1) * (setsDc() ? (double) current / dc.max() : 1);
        double share = Math.min(1, (light - minPercent / 100) / span());
        if (share <= 0) {
            return new DimmingLevel(LEAST_PERCENT, duty, current);
        }
        BigDecimal exact = BigDecimal.valueOf(100 * curve.brightness(share));
        for (int decimals = 0; ; decimals++) {
            DimmingLevel rounded = new DimmingLevel(
                    exact.setScale(decimals, RoundingMode.HALF_UP).doubleValue(), duty, current);
            boolean fits =
                    rounded.brightness() > 0 && level(rounded.brightness(), raw).product() == raw.product();
            if (fits || decimals == MAX_DECIMALS) {
                return rounded.brightness() > 0 ? rounded : new DimmingLevel(LEAST_PERCENT, duty, current);
            }
        }
    }

    private double span() {
        return (maxPercent - minPercent) / 100;
    }

    /** Keeps the current as high as it can, since an LED's colour shifts with it. */
    private DimmingLevel solve(double brightness, double product) {
        int duty = lit(product / dc.max(), pwm);
        if (Math.abs(duty * dc.max() - product) <= TOLERANCE * product) {
            return new DimmingLevel(brightness, duty, dc.max());
        }
        duty = lit(Math.ceil(product / dc.max()), pwm);
        return new DimmingLevel(brightness, duty, lit(product / duty, dc));
    }

    /** The nudge keeps an exact half, such as 255 x 0.7, from being rounded down through binary fractions. */
    private static int lit(double value, Range range) {
        return (int) Math.min(range.max(), Math.max(Math.max(1, range.min()), Math.round(value + 1e-9)));
    }

    private static int trim(int value, Range range) {
        return value == 0 ? range.max() : lit(value, range);
    }
}
