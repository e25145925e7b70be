package io.backlight.display.internal.control;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/** Slows the restoring of a chip that keeps resetting, as one does whose supply sags whenever it lights. */
final class ResetBackoff {
    private static final int FREE_RESETS = 10;
    private static final long WINDOW = TimeUnit.MINUTES.toNanos(1);
    private static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(1);

    private final Deque<Long> recent = new ArrayDeque<>(1);
    private long wait;

    /** Notes a reset, and returns how many nanoseconds to leave the chip dark. */
    long afterReset(long now) {
        // A chip that stayed up for a minute after being restored starts afresh.
        boolean relapsed = wait > 0 && now - recent.getLast() - wait < WINDOW;
        recent.removeIf(time -> now - time >= WINDOW);
        recent.add(now);
        wait = relapsed ? Math.min(WINDOW, 2 * wait) : recent.size() > FREE_RESETS ? FIRST_WAIT : 0;
        return wait;
    }
}
