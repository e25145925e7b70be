package io.backlight.monitor.internal.noise;

import java.util.concurrent.TimeUnit;

/**
 * Judges one stream of polls and unconfirmed reads, in slices that are long both in time and in polls, so that neither
 * a short burst nor the rate of polling decides. Not thread-safe.
 */
final class NoiseMeter {
    private static final long SLICE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int SLICE_SAMPLES = 50;

    /** A slice is noisy from one bad read in this many polls, and quiet only at a tenth of that. */
    private static final int NOISY_ONE_IN = 200;

    private static final int QUIET_ONE_IN = 2000;

    /** By how many the noisy slices must outnumber the others. */
    private static final int NOISY_LEAD = 6;

    private static final int NOISY_READS = 12;
    private static final int QUIET_SLICES = 24;

    private long sliceStart;
    private long samples;
    private long unconfirmed;
    private int lead;
    private long unconfirmedInSpell;
    private int quietSlices;
    private boolean noisy;

    NoiseMeter(long nowNanos) {
        sliceStart = nowNanos;
    }

    /** Counts a poll or a bad read, and returns whether that ended a slice. */
    boolean count(boolean isUnconfirmed, long nowNanos) {
        samples++;
        unconfirmed += isUnconfirmed ? 1 : 0;
        if (samples < SLICE_SAMPLES || nowNanos - sliceStart < SLICE_NANOS) {
            return false;
        }
        lead = unconfirmed * NOISY_ONE_IN >= samples ? Math.min(NOISY_LEAD, lead + 1) : Math.max(0, lead - 1);
        unconfirmedInSpell = lead == 0 ? 0 : unconfirmedInSpell + unconfirmed;
        quietSlices = unconfirmed * QUIET_ONE_IN <= samples ? Math.min(QUIET_SLICES, quietSlices + 1) : 0;
        noisy = (lead == NOISY_LEAD && unconfirmedInSpell >= NOISY_READS) || (noisy && !isQuiet());
        sliceStart = nowNanos;
        samples = 0;
        unconfirmed = 0;
        return true;
    }

    boolean isNoisy() {
        return noisy;
    }

    /** Whether quiet has been proven; a new meter is neither noisy nor quiet. */
    boolean isQuiet() {
        return quietSlices == QUIET_SLICES;
    }
}
