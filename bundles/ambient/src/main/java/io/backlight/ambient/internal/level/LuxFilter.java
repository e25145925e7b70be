package io.backlight.ambient.internal.level;

import java.time.Duration;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Decides which illuminance the level follows. The light has to stay outside a band around the present one, on one
 * side, for a time; then the nearest value of that time counts, so a flash within it adds nothing. A reading stands
 * until the next. Times are monotonic nanoseconds. Not thread-safe.
 */
public final class LuxFilter {
    /** In the dark the band is as wide as at this illuminance, so that a sensor's last digit moves nothing. */
    private static final double DARK_LUX = 10;

    /** How wide the band is on either side, and how long the light must stay beyond it. */
    public record Damping(double hysteresisPercent, Duration brightenAfter, Duration darkenAfter) {}

    /** Readings beyond the band, on one side and without a break. */
    private record Excursion(boolean brighter, long since, double nearestLux, double latestLux) {}

    private Damping damping;
    private @Nullable Double settledLux;
    private @Nullable Excursion excursion;
    private boolean followed;

    public LuxFilter(Damping damping) {
        this.damping = damping;
    }

    public void use(Damping edited) {
        damping = edited;
    }

    /** Until a level follows, the latest reading counts at once: a broker may begin with those that it had queued. */
    public void add(double lux, long now) {
        if (settledLux == null || !followed) {
            settledLux = lux;
        }
        if (Math.abs(lux - settledLux) <= Math.max(settledLux, DARK_LUX) * damping.hysteresisPercent() / 100) {
            excursion = null;
            return;
        }
        boolean brighter = lux > settledLux;
        if (excursion == null || excursion.brighter() != brighter) {
            excursion = new Excursion(brighter, now, lux, lux);
        } else {
            double nearest = brighter ? Math.min(lux, excursion.nearestLux()) : Math.max(lux, excursion.nearestLux());
            excursion = new Excursion(brighter, excursion.since(), nearest, lux);
        }
    }

    /** The sensor failed, so the last reading no longer stands. */
    public void interrupt() {
        excursion = null;
    }

    /** The next reading will count as the first. */
    public void forget() {
        settledLux = null;
        followed = false;
        excursion = null;
    }

    /** The illuminance to follow; empty before the first reading. */
    public OptionalDouble settle(long now) {
        Excursion run = excursion;
        if (run != null
                && now - run.since() >= (run.brighter() ? damping.brightenAfter() : damping.darkenAfter()).toNanos()) {
            settledLux = run.nearestLux();
            excursion = null;
            add(run.latestLux(), now);
        }
        followed = settledLux != null;
        return settledLux == null ? OptionalDouble.empty() : OptionalDouble.of(settledLux);
    }
}
