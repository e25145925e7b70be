package io.backlight.ambient.internal.sensor;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads a number that a machine wrote. Java's own parser would also take {@code NaN}, {@code 0x1p3} and {@code 5d}. */
final class DecimalText {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d{1,20}(\\.\\d{0,20})?|\\.\\d{1,20})([eE][+-]?\\d{1,3})?");

    private DecimalText() {}

    static OptionalDouble parse(String text) {
        String bare = text.strip();
        return DECIMAL.matcher(bare).matches() ? OptionalDouble.of(Double.parseDouble(bare)) : OptionalDouble.empty();
    }
}
