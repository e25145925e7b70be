package io.backlight.itests.fuzz;

import java.util.Objects;

/** Checks of what a parser gave. They are not AssertJ's, which would take most of a fuzzer's time. */
public final class Invariants {
    private Invariants() {}

    public static void require(boolean holds, String invariant) {
        if (!holds) {
            throw new AssertionError("it does not hold that " + invariant);
        }
    }

    public static void requireEqual(Object expected, Object found) {
        if (!Objects.equals(expected, found)) {
            throw new AssertionError("expected " + expected + ", but found " + found);
        }
    }
}
