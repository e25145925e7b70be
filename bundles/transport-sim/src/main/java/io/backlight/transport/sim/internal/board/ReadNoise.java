package io.backlight.transport.sim.internal.board;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;

/** Spoils what is read from a bus, with no sign that anything went wrong: at random, or as a request dictates. */
public final class ReadNoise {
    private final Map<Integer, Queue<Integer>> dictated = new HashMap<>();
    private SplittableRandom random = new SplittableRandom(0);
    private double percent;
    private long spoiledReads;

    public void seed(long seed) {
        random = new SplittableRandom(seed);
    }

    public void setPercent(double value) {
        percent = value;
    }

    /** The next reads of this register give these values, in turn. */
    void dictate(int register, List<Integer> values) {
        dictated.put(register, new ArrayDeque<>(values));
    }

    /** What arrives of a byte that was sent: in equal parts all ones, all zeros, or one bit flipped. */
    public int received(int register, int sent) {
        Queue<Integer> waiting = dictated.get(register);
        int value = sent;
        if (waiting != null && !waiting.isEmpty()) {
            value = waiting.remove();
        } else if (percent > 0 && random.nextDouble(100) < percent) {
            value = switch (random.nextInt(3)) {
                case 0 -> 0xFF;
                case 1 -> 0x00;
                default -> sent ^ (1 << random.nextInt(8));
            };
        }
        spoiledReads += value == sent ? 0 : 1;
        return value;
    }

    public long spoiledReads() {
        return spoiledReads;
    }
}
