package io.backlight.itests.benchmarks.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Durations, in milliseconds. */
public final class Samples {
    private final List<Double> millis = new ArrayList<>();

    /** The milliseconds since a reading of {@link System#nanoTime}. */
    public static double since(long start) {
        return (System.nanoTime() - start) / 1e6;
    }

    /** Lets real time pass, as a benchmark must where it measures idling or wants a random phase. */
    public static void rest(double millis) {
        long start = System.nanoTime();
        while (since(start) < millis) {
            LockSupport.parkNanos((long) ((millis - since(start)) * 1e6));
        }
    }

    public void add(double value) {
        millis.add(value);
    }

    public double median() {
        return percentile(50);
    }

    /** By nearest rank. */
    public double percentile(int percent) {
        Collections.sort(millis);
        return millis.get((int) Math.ceil(millis.size() * percent / 100.0) - 1);
    }
}
