package io.backlight.schedule.internal.timeline;

import io.backlight.api.automation.Demand;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Turns a stretch of a schedule, and what the light sensor wants, into what the display should do. */
public final class StretchDemand {
    private static final double DIMMEST_PERCENT = 0.1;

    private StretchDemand() {}

    /** The sensor is {@link Demand.NoLevel#KEEP} for a display that has none. */
    public static Demand.Light light(Stretch stretch, Instant now, Demand.Light sensor) {
        Optional<Instant> legEnd = stretch.legEnd(now);
        LevelMix present = stretch.levelAt(now);
        LevelMix target = stretch.levelAt(legEnd.orElse(now));
        Duration remaining = Duration.between(now, legEnd.orElse(now));
        if (!present.needsSensor() && !target.needsSensor()) {
            return ramp(present.percent(0), target.percent(0), remaining);
        }
        if (sensor instanceof Demand.Ramp sensed) {
            return legEnd.isEmpty()
                    ? sensed
                    : ramp(present.percent(sensed.percent()), target.percent(sensed.targetPercent()), remaining);
        }
        if (sensor == Demand.NoLevel.PENDING) {
            return sensor;
        }
        Double own = stretch.rule().percent();
        return own == null ? Demand.NoLevel.KEEP_LIT : Demand.Ramp.steady(own);
    }

    /** A target shows in the state, so it has no more decimals than a rule may have; and only off is dark. */
    private static Demand.Ramp ramp(double percent, double target, Duration remaining) {
        if (remaining.isZero()) {
            return Demand.Ramp.steady(target);
        }
        double rounded = Math.round(target * 100) / 100.0;
        return new Demand.Ramp(percent, rounded == 0 && target > 0 ? DIMMEST_PERCENT : rounded, remaining);
    }
}
