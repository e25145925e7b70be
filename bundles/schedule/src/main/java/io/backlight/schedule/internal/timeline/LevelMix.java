package io.backlight.schedule.internal.timeline;

import io.backlight.schedule.internal.rule.Rule;

/**
 * A level that may depend on the light sensor, as it does under an {@code ambient} rule and in a fade to or from one.
 *
 * @param sensorShare 0 to 1; the level is {@code fixedPercent} plus this much of the sensor's
 */
public record LevelMix(double fixedPercent, double sensorShare) {
    static LevelMix of(Rule rule) {
        Double percent = rule.percent();
        return percent == null ? new LevelMix(0, 1) : new LevelMix(percent, 0);
    }

    public boolean needsSensor() {
        return sensorShare > 0;
    }

    public double percent(double sensorPercent) {
        return Math.max(0, Math.min(100, fixedPercent + sensorShare * sensorPercent));
    }

    LevelMix toward(LevelMix end, double fraction) {
        return fraction >= 1
                ? end
                : new LevelMix(
                        fixedPercent + (end.fixedPercent - fixedPercent) * fraction,
                        sensorShare + (end.sensorShare - sensorShare) * fraction);
    }

    /** The most percent points that can lie between the two. */
    double distance(LevelMix other) {
        return Math.max(Math.abs(percent(0) - other.percent(0)), Math.abs(percent(100) - other.percent(100)));
    }
}
