package io.backlight.journal.internal.store;

import java.util.ArrayList;
import java.util.List;

/**
 * What could be read of one file of events.
 *
 * @param batches in order, with a gap wherever a damaged file lacks positions between two lines
 * @param lost how many positions those gaps cover
 * @param torn whether damage follows the last good line, so that nobody can tell what else there was
 */
record Segment(List<EventBatch> batches, long end, boolean damaged, long lost, boolean torn) {
    /**
     * Reads every line that is whole.
     *
     * @param first the position at which the file begins
     * @param limit the position at which the next file begins; {@link Long#MAX_VALUE} if there is none
     */
    static Segment parse(byte[] file, long first, long limit) {
        List<EventBatch> batches = new ArrayList<>();
        long end = first;
        long lost = 0;
        boolean damaged = false;
        boolean torn = false;
        for (int from = 0, to; from < file.length; from = to + 1) {
            to = endOfLine(file, from);
            EventBatch batch =
                    to == file.length ? null : LineFormat.decode(file, from, to).orElse(null);
            torn = batch == null || batch.position() < end;
            damaged |= torn;
            // A line past the limit is from a write that seemed to fail; the next file has its events.
            if (batch != null && !torn && batch.position() < limit) {
                if (batch.position() > end) {
                    batches.add(EventBatch.gap(end, batch.position()));
                    lost += batch.position() - end;
                    damaged = true;
                }
                batches.add(batch);
                end = batch.end();
            }
        }
        Segment segment = new Segment(batches, end, damaged, lost, torn);
        return torn && limit != Long.MAX_VALUE ? segment.missingUpTo(limit) : segment;
    }

    /** This segment, given that it is known to have reached the position. */
    Segment missingUpTo(long position) {
        if (position <= end) {
            return this;
        }
        List<EventBatch> all = new ArrayList<>(batches);
        all.add(EventBatch.gap(end, position));
        return new Segment(all, position, true, lost + position - end, true);
    }

    private static int endOfLine(byte[] file, int from) {
        int at = from;
        while (at < file.length && file[at] != LineFormat.END) {
            at++;
        }
        return at;
    }
}
