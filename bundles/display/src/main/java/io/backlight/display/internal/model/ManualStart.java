package io.backlight.display.internal.model;

import io.backlight.api.automation.WallClock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a command overrode automation. If the clock then stands before that time, either of the two may be wrong. So the
 * time is kept for a clock that is corrected, and rules count from where the clock stood in case it never is.
 *
 * @param countsFrom a rule that begins after this ends the manual level; it is not stored
 */
public record ManualStart(Instant time, Instant countsFrom) {
    public static ManualStart at(Instant time) {
        return new ManualStart(time, time);
    }

    /** Null once the rule in force has overtaken it. */
    public @Nullable ManualStart reviewed(Instant wall, @Nullable Instant ruleSince) {
        if (!WallClock.isSet(wall)) {
            return this;
        }
        if (!WallClock.isSet(time)) {
            // The command was given under a wrong clock, so it counts from the first moment of a right one.
            return at(wall);
        }
        Instant from = time;
        if (wall.isBefore(time)) {
            from = wall.isBefore(countsFrom) ? wall : countsFrom;
        }
        return ruleSince != null && ruleSince.isAfter(from) ? null : new ManualStart(time, from);
    }
}
