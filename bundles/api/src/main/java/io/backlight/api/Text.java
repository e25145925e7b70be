package io.backlight.api;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Puts other people's text into messages. */
public final class Text {
    private static final int MAX_QUOTED = 80;

    private Text() {}

    /** The text in quotes, on one line, and cut short if it is long. */
    public static String quote(String text) {
        boolean tooLong = text.codePointCount(0, text.length()) > MAX_QUOTED;
        return "'" + oneLine(tooLong ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED)) + "..." : text) + "'";
    }

    /** The text with everything escaped that could start a line, steer a terminal or not be encoded. */
    public static String oneLine(String text) {
        StringBuilder line = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> line.append(String.format("\\u%04x", point));
                default -> line.appendCodePoint(point);
            }
        });
        return line.toString();
    }

    /** A finite number as people write it: {@code 40}, not {@code 40.0} or {@code 4E+1}. */
    public static String number(double value) {
        return value == (int) value
                ? Integer.toString((int) value)
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A byte as the datasheets write it: {@code 0x2C}. */
    public static String hex(int value) {
        String digits = Integer.toHexString(value).toUpperCase(Locale.ROOT);
        return (digits.length() == 1 ? "0x0" : "0x") + digits;
    }

    /** An enum constant as it is spelt in files and payloads: {@code CHIP_RESET} is {@code chip-reset}. */
    public static String keyword(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The candidate that the fewest edits turn the word into; there must be at least one candidate. */
    public static String nearest(String word, Collection<String> candidates) {
        String start = word.substring(0, Math.min(word.length(), MAX_QUOTED));
        return Collections.min(
                candidates,
                Comparator.comparingInt((String candidate) -> candidate.startsWith(start) ? 0 : edits(start, candidate))
                        .thenComparing(Comparator.naturalOrder()));
    }

    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
