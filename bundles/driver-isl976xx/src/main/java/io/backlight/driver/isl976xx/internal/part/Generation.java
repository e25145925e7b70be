package io.backlight.driver.isl976xx.internal.part;

import java.util.List;

/** What the ISL97635 and 35A have in common, and the ISL97673 and 74, from their electrical specifications. */
public enum Generation {
    ISL9763X(100, 0xFF, 1200, 2.87, new Limits(35, 6, 24, 34.5, 50, 20_000)),
    ISL9767X(400, 0x1F, 600, 1.58, new Limits(40, 4.5, 26.5, 45, 200, 30_000));

    /** The bounds within which a board must stay. */
    public record Limits(
            double milliamps,
            double minInputVolts,
            double maxInputVolts,
            double outputVolts,
            int minPwmHz,
            int maxPwmHz) {}

    public final int maxClockKhz;
    public final int configAtReset;

    /** What the FSW bit means when set: opposite things in the two generations. */
    final int khzWithFswSet;

    /** One DC step's current, in amperes, times RSET in ohms. */
    public final double voltsPerDcStep;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
    public final Limits limits;

    Generation(int maxClockKhz, int configAtReset, int khzWithFswSet, double voltsPerDcStep, Limits limits) {
        this.maxClockKhz = maxClockKhz;
        this.configAtReset = configAtReset;
        this.khzWithFswSet = khzWithFswSet;
        this.voltsPerDcStep = voltsPerDcStep;
        this.limits = limits;
    }

    /** The short-circuit threshold for each value of the VSC field; 0 is off. */
    public List<Double> shortThresholdVolts() {
        return this == ISL9763X ? List.of(0.0, 0.0, 3.1, 8.0) : List.of(0.0, 3.6, 4.8, 5.85);
    }

    /** The boost converter's guaranteed maximum duty, which bounds how far it can raise the input. */
    public double maxBoostDuty(int switchingKhz) {
        if (this == ISL9763X) {
            return 0.82;
        }
        return switchingKhz == 600 ? 0.90 : 0.81;
    }

    /** The shortest duty, from 0 to 1, that the current sources follow at this rate. */
    public double minDuty(double hz) {
        if (this == ISL9763X) {
            // The datasheet gives 1 % under 5 kHz and 10 % at 20 kHz, and nothing between: take the safe one.
            return hz < 5000 ? 0.01 : 0.10;
        }
        return 350e-9 * hz;
    }

    /** The longest duty short of a steady high. */
    public double maxDuty() {
        return this == ISL9763X ? 0.995 : 1;
    }
}
