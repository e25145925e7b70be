package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipException;
import io.backlight.support.log.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Slows the restoring of a chip that keeps resetting, as one does whose supply sags whenever it lights. */
final class ResetBackoff {
    private static final Log LOG = Log.of(ResetBackoff.class);
    private static final int FREE_RESETS = 10;
    private static final long WINDOW = TimeUnit.MINUTES.toNanos(1);
    private static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(1);

    private final String display;
    private final LongSupplier clock;
    private final Deque<Long> recent = new ArrayDeque<>(1);
    private long wait;

    /** Whether the wait that began at the last reset still holds, unless its time is over. */
    private boolean waiting;

    private @Nullable ChipException failure;

    ResetBackoff(String display, LongSupplier clock) {
        this.display = display;
        this.clock = clock;
    }

    /** One try at lighting may bring several resets. Those within a wait do not lengthen it. */
    void noteReset() {
        if (remaining() > 0) {
            return;
        }
        long now = clock.getAsLong();
        // A chip that stayed up for a minute after being restored starts afresh.
        boolean relapsed = wait > 0 && now - recent.getLast() - wait < WINDOW;
        recent.removeIf(time -> now - time >= WINDOW);
        recent.add(now);
        wait = relapsed ? Math.min(WINDOW, 2 * wait) : recent.size() > FREE_RESETS ? FIRST_WAIT : 0;
        waiting = wait > 0;
        failure = null;
        if (waiting) {
            LOG.about(display)
                    .warn("Display " + Text.quote(display) + " keeps resetting and is left alone for "
                            + TimeUnit.NANOSECONDS.toSeconds(wait) + " s; check its supply and its EN pin");
        }
    }

    /** For how many more nanoseconds to leave the chip alone. */
    long remaining() {
        return waiting ? Math.max(0, wait - (clock.getAsLong() - recent.getLast())) : 0;
    }

    /** A command is tried at once. */
    void endWait() {
        waiting = false;
    }

    /** A failure stands until the wait is over: that the chip answers a poll does not show that it can be lit. */
    void noteFailure(ChipException cause) {
        failure = cause;
    }

    boolean holdsFailure() {
        return failure != null && remaining() > 0;
    }

    void throwHeldFailure() throws ChipException {
        if (failure != null && remaining() > 0) {
            throw failure;
        }
    }
}
