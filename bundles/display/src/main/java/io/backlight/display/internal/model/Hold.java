package io.backlight.display.internal.model;

import io.backlight.api.automation.WallClock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A light that was commanded for a time. The monotonic clock ends it; the wall clock carries it across a restart.
 *
 * @param beneath what the display would show without it
 * @param longest how much of it can be left at most, whatever the wall clock says after a restart
 * @param deadline null in a hold that has been stored
 * @param movesWithClock whether {@code until} follows a jump of the wall clock. After a restart it is a limit instead,
 *     as the clock may have been behind at the start, by however long the power was off
 */
public record Hold(
        Scene beneath,
        Instant until,
        Duration longest,
        @Nullable Long deadline,
        boolean movesWithClock) {
    private static final Duration CLOCK_JUMP = Duration.ofSeconds(2);

    public static Hold stored(Scene beneath, Instant until, Duration longest) {
        return new Hold(beneath.timeless(), until, longest, null, false);
    }

    public static Hold begun(Scene beneath, Duration length, long begin, long now, Instant wall) {
        long deadline = begin + length.toNanos();
        return new Hold(beneath, at(deadline, now, wall), length, deadline, true);
    }

    /** Not above 0 once it is over. */
    public long remaining(long now) {
        return deadline == null ? longest.toNanos() : deadline - now;
    }

    public Hold over(Scene scene) {
        return new Hold(scene, until, longest, deadline, movesWithClock);
    }

    /** The hold with its two clocks in step, after a restart or a jump of the wall clock. */
    public Hold synchronised(long now, Instant wall) {
        long end = now + remaining(now);
        if (movesWithClock) {
            Instant due = at(end, now, wall);
            // A clock that was right and is lost says less than the time that was stored.
            boolean lost = WallClock.isSet(until) && !WallClock.isSet(wall);
            boolean inStep = Duration.between(until, due).abs().compareTo(CLOCK_JUMP) < 0;
            return inStep || lost ? this : new Hold(beneath, due, longest, end, true);
        }
        Duration left = Duration.between(wall, until);
        if (left.compareTo(longest.plus(CLOCK_JUMP)) > 0) {
            return new Hold(beneath, until, longest, end, false);
        }
        long sooner = now + Math.min(end - now, left.isNegative() ? 0 : left.toNanos());
        return new Hold(beneath, until, longest, sooner, !WallClock.isSet(until));
    }

    private static Instant at(long moment, long now, Instant wall) {
        return Instant.ofEpochMilli(wall.plusNanos(moment - now).toEpochMilli());
    }
}
