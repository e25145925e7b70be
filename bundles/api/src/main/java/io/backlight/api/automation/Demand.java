package io.backlight.api.automation;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What automation wants of a display, at the moment of asking. It is never stored.
 *
 * @param control who sets the level; {@code AMBIENT} also under a schedule's rule that says so
 * @param reason words for people: the rule in force, the sensor's reading, or why there is no level
 * @param ruleSince when the schedule's rule in force began. A manual command that was given before this has ended.
 *     Null without a schedule, before its first rule, and while the clock is not set
 * @param nextRule when the schedule's next rule begins; null if none is known to come
 */
public record Demand(
        LevelSource.Kind control,
        Light light,
        String reason,
        @Nullable Instant ruleSince,
        @Nullable Instant nextRule) {

    /** A level, or what to do for want of one. */
    public sealed interface Light {}

    /**
     * Be at {@code percent} now, and move evenly to {@code targetPercent}; 0 is off. A source cuts a slow fade into a
     * few ramps, so the arbiter may publish one state for each ramp, with its target.
     *
     * @param remaining zero for a steady level, whose two percentages are equal
     */
    public record Ramp(double percent, double targetPercent, Duration remaining) implements Light {
        public Ramp {
            if (!(percent >= 0 && percent <= 100 && targetPercent >= 0 && targetPercent <= 100)
                    || remaining.isNegative()) {
                throw new IllegalArgumentException("a ramp from " + percent + " to " + targetPercent + " % in "
                        + remaining + "; levels must be 0 to 100, and the time not negative");
            }
        }

        public static Ramp steady(double percent) {
            return new Ramp(percent, percent, Duration.ZERO);
        }
    }

    /** The source knows no level. */
    public enum NoLevel implements Light {
        /** It has just started, and will say more within seconds. Leave the chip as it is; do not light a dark one. */
        PENDING,
        /** Keep what the display shows or, on a chip that has lost power, what is stored. */
        KEEP,
        /**
         * A rule has handed the display to a sensor that gives no level. As {@link #KEEP}, but switched on, unless it
         * was the sensor that switched it off under this rule.
         */
        KEEP_LIT
    }
}
