package io.backlight.driver.isl976xx.internal.access;

/** What share of a chip's recent reads were spoiled, and so how many reads it takes to believe one. */
final class NoiseEstimate {
    /** On a quiet bus. The first spoiled read of a noisy spell must be followed by three of the same to mislead. */
    private static final int LEAST_LEAD = 4;

    private static final int MOST_LEAD = 32;

    /** The chance of believing a wrong value, if every spoiled read were to give that same value. */
    private static final double LOG_RISK = Math.log(1e-12);

    /** The reads over which the share is averaged: under a minute of polling. */
    private static final double MEMORY_READS = 400;

    private static final double QUIET_SHARE = 0.001;

    private double share;

    void add(int reads, int spoiled) {
        share = share * Math.max(0, 1 - reads / MEMORY_READS) + spoiled / MEMORY_READS;
    }

    boolean isNoisy() {
        return share > QUIET_SHARE;
    }

    /**
     * By how many reads a value must lead all others.
     *
     * @param dissent the reads that disagree in this very vote, which the share does not yet include
     */
    int leadNeeded(int dissent) {
        int lead = LEAST_LEAD + 2 * Math.min(dissent, LEAST_LEAD);
        if (!isNoisy()) {
            return lead;
        }
        double odds = Math.min(0.5, share / Math.max(0.5, 1 - share));
        return Math.max(lead, (int) Math.min(MOST_LEAD, Math.ceil(LOG_RISK / Math.log(odds))));
    }
}
