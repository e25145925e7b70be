package io.backlight.driver.isl976xx.internal.access;

import java.util.ArrayList;
import java.util.List;

/** Repeated reads of one register, and the value that leads among them. Each other value costs the leader a vote. */
final class ReadVote {
    private final List<Integer> values = new ArrayList<>();
    private int leader;
    private int lead;

    void add(int value) {
        values.add(value);
        if (lead == 0) {
            leader = value;
        }
        lead += value == leader ? 1 : -1;
    }

    /** Takes all votes from the leader. */
    void annul() {
        lead = 0;
    }

    int leader() {
        return leader;
    }

    int lead() {
        return lead;
    }

    int reads() {
        return values.size();
    }

    int dissent() {
        return (int) values.stream().filter(value -> value != leader).count();
    }

    /** As {@link #dissent}, for a register that may have changed from its first value while it was being read. */
    int dissentAfterChange() {
        int first = values.get(0);
        return (int) values.stream()
                .dropWhile(value -> value == first)
                .filter(value -> value != leader)
                .count();
    }
}
