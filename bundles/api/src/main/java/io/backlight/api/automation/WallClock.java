package io.backlight.api.automation;

import java.time.Instant;

/** Tells a clock that has been set from that of a board with no battery, which starts in 1970 or 2000. */
public final class WallClock {
    /** A time from before this software was written cannot be the present. */
    public static final Instant EARLIEST = Instant.parse("2025-01-01T00:00:00Z");

    private WallClock() {}

    public static boolean isSet(Instant now) {
        return !now.isBefore(EARLIEST);
    }
}
