package io.backlight.ambient.internal.level;

import io.backlight.api.automation.Demand;
import java.time.Duration;

/** The way from one level to the next. Times are monotonic nanoseconds. */
public record LevelFade(double fromPercent, double toPercent, long start, long durationNanos) {
    private static final Duration BRIGHTENING = Duration.ofSeconds(1);
    private static final Duration DARKENING = Duration.ofSeconds(4);

    public static LevelFade steady(double percent, long now) {
        return new LevelFade(percent, percent, now, 0);
    }

    /** Goes on from wherever this one has got to: quickly up, and slowly down. */
    public LevelFade toward(double percent, long now) {
        double present = at(now).percent();
        return new LevelFade(present, percent, now, (percent > present ? BRIGHTENING : DARKENING).toNanos());
    }

    public Demand.Ramp at(long now) {
        long remaining = start + durationNanos - now;
        if (remaining <= 0) {
            return Demand.Ramp.steady(toPercent);
        }
        double percent = toPercent + (fromPercent - toPercent) * remaining / durationNanos;
        return new Demand.Ramp(Math.max(0, Math.min(100, percent)), toPercent, Duration.ofNanos(remaining));
    }
}
