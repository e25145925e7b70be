package io.backlight.transport.sim.internal.chip;

import java.nio.ByteBuffer;

/** The strings on a chip's channels, and the protection that shuts bad ones down. Sets of channels are bit masks. */
public final class LedStrings {
    private final int wired;
    private final long timeoutNanos;
    private final long[] suspectSince = new long[8];
    private final long[] drivenSince = new long[8];
    private int driven;
    private int open;
    private int shorted;
    private int suspect;
    private int tripped;

    public LedStrings(int wired, long timeoutNanos) {
        this.wired = wired;
        this.timeoutNanos = timeoutNanos;
    }

    public void change(int opened, int shortened, int mended) {
        open = (open & ~mended) | opened;
        shorted = (shorted & ~mended) | shortened;
    }

    /** Starts the time-out of each driven channel that looks bad, and forgets the others. */
    void watch(boolean detectsShorts, long from) {
        int bad = driven & ~tripped & (~wired | open | (detectsShorts ? shorted : 0));
        for (int fresh = bad & ~suspect; fresh != 0; fresh &= fresh - 1) {
            suspectSince[Integer.numberOfTrailingZeros(fresh)] = from;
        }
        suspect = bad;
    }

    /** Notes when each channel began to be driven. */
    void drive(int channels, long from) {
        for (int fresh = channels & ~driven; fresh != 0; fresh &= fresh - 1) {
            drivenSince[Integer.numberOfTrailingZeros(fresh)] = from;
        }
        driven = channels;
    }

    /** The channels that have carried their current since this time or before. */
    int conductingSince(long time) {
        int channels = 0;
        for (int rest = driven & wired & ~open; rest != 0; rest &= rest - 1) {
            channels |= time - drivenSince[Integer.numberOfTrailingZeros(rest)] >= 0 ? Integer.lowestOneBit(rest) : 0;
        }
        return channels;
    }

    /** Shuts down the suspects whose time is up. */
    void advance(long now) {
        for (int rest = suspect; rest != 0; rest &= rest - 1) {
            if (now - suspectSince[Integer.numberOfTrailingZeros(rest)] >= timeoutNanos) {
                trip(Integer.lowestOneBit(rest));
            }
        }
    }

    /** Ends the time-out of those of these channels that are suspect. */
    public void trip(int channels) {
        tripped |= suspect & channels;
        suspect &= ~channels;
    }

    long nanosToTrip(long now) {
        long soonest = Long.MAX_VALUE;
        for (int rest = suspect; rest != 0; rest &= rest - 1) {
            soonest = Math.min(soonest, suspectSince[Integer.numberOfTrailingZeros(rest)] + timeoutNanos - now);
        }
        return soonest;
    }

    /** Lets these channels try again. */
    void rearm(int channels) {
        tripped &= ~channels;
    }

    int lit(int channels) {
        return channels & wired & ~open & ~tripped;
    }

    int wired() {
        return wired;
    }

    public int open() {
        return open;
    }

    public int shorted() {
        return shorted;
    }

    public int tripped() {
        return tripped;
    }

    void save(ByteBuffer out) {
        out.put((byte) open).put((byte) shorted).put((byte) tripped);
    }

    void load(ByteBuffer in) {
        open = in.get() & 0xFF;
        shorted = in.get() & 0xFF;
        tripped = in.get() & 0xFF;
    }
}
