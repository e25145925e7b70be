package io.backlight.monitor.internal.fault;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one flapping fault from flooding the journal. Not thread-safe.
 *
 * <p>A fault may be raised {@code limit} times at once, and that often in an hour from then on. Past that it is held as
 * raised, the safe side, until it has been steady for a time, which doubles for as long as it goes on flapping.
 */
public final class FlapDamper {
    public static final Duration FIRST_STEADY = Duration.ofSeconds(10);
    static final Duration LONGEST_STEADY = Duration.ofMinutes(10);

    private static final double NANOS_PER_HOUR = 3600e9;

    private double recentRaises;
    private long changedAt;
    private long heldSince;
    private long steadyNanos = FIRST_STEADY.toNanos();
    private long heldBack;

    /** The newest change while the fault is damped; else null. */
    private @Nullable FaultChange held;

    /**
     * The change as it is to be told now, if at all.
     *
     * @param limit 0 for no damping
     */
    Optional<FaultChange> offer(FaultChange change, int limit, long nowNanos) {
        recentRaises = Math.max(0, recentRaises - limit * (nowNanos - changedAt) / NANOS_PER_HOUR);
        changedAt = nowNanos;
        if (held != null) {
            held = change;
            heldBack++;
            return Optional.empty();
        }
        if (recentRaises == 0) {
            steadyNanos = FIRST_STEADY.toNanos();
        }
        if (!change.raised() || limit == 0) {
            return Optional.of(counted(change, 1));
        }
        if (recentRaises + 1 <= limit) {
            recentRaises++;
            return Optional.of(change);
        }
        held = change;
        heldSince = nowNanos;
        String flapping = "it is flapping, so further changes are counted and not sent until it is steady";
        return Optional.of(FaultChange.raised(
                change.fault(), change.detail() == null ? flapping : change.detail() + "; " + flapping));
    }

    /** What has become due to be told by now. */
    public Optional<FaultChange> tick(long nowNanos) {
        if (held == null) {
            return Optional.empty();
        }
        if (nowNanos - changedAt >= steadyNanos) {
            steadyNanos = Math.min(2 * steadyNanos, LONGEST_STEADY.toNanos());
            return release();
        }
        if (held.isMomentary() && heldBack > 0 && nowNanos - heldSince >= LONGEST_STEADY.toNanos()) {
            // Nothing stays raised to show that these go on, so they are summed up now and then.
            heldSince = nowNanos;
            return Optional.of(counted(held, 0));
        }
        return Optional.empty();
    }

    /** Ends the damping. A fault that stays raised was told already; its count goes out when it clears. */
    Optional<FaultChange> release() {
        FaultChange last = held;
        held = null;
        boolean untold = last != null && heldBack > 0 && (last.isMomentary() || !last.raised());
        return last != null && untold ? Optional.of(counted(last, 0)) : Optional.empty();
    }

    private FaultChange counted(FaultChange change, int itself) {
        long count = heldBack;
        heldBack = 0;
        return count == 0 ? change : new FaultChange(change.fault(), change.raised(), count + itself, change.detail());
    }
}
