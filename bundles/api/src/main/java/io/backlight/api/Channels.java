package io.backlight.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A set of LED channels, numbered from 0.
 *
 * @param mask bit n is set where channel n is a member
 */
public record Channels(int mask) {
    /** How many channels a set can tell apart. */
    public static final int CAPACITY = 31;

    public static final Channels NONE = new Channels(0);

    private static final Pattern RANGE = Pattern.compile("(\\d{1,2})(?:-(\\d{1,2}))?");

    /** Channels 0 to {@code count - 1}. */
    public static Channels first(int count) {
        return new Channels((1 << count) - 1);
    }

    /** The given channels, each from 0 to below {@link #CAPACITY}. */
    public static Channels of(int... numbers) {
        int mask = 0;
        for (int number : numbers) {
            mask |= 1 << Objects.checkIndex(number, CAPACITY);
        }
        return new Channels(mask);
    }

    /** Reads numbers and ranges, as in {@code 0-3,5}; empty if the text is no such list or names no channel. */
    public static Optional<Channels> parse(String text) {
        Channels all = NONE;
        String joined = text.replaceAll("\\h+", " ")
                .replaceAll(" ?(-|\u2013|\\.\\.) ?", "-")
                .replaceAll("^\\[|]$", "");
        for (String item : joined.strip().split("[,;\\h]+", -1)) {
            Matcher range = RANGE.matcher(item);
            if (!range.matches()) {
                return Optional.empty();
            }
            int from = Integer.parseInt(range.group(1));
            int to = range.group(2) == null ? from : Integer.parseInt(range.group(2));
            if (from > to || to >= CAPACITY) {
                return Optional.empty();
            }
            all = all.union(first(to + 1).without(first(from)));
        }
        return Optional.of(all);
    }

    public boolean contains(int channel) {
        return channel >= 0 && channel < CAPACITY && (mask >> channel & 1) != 0;
    }

    public boolean isEmpty() {
        return mask == 0;
    }

    public int count() {
        return Integer.bitCount(mask);
    }

    public Channels union(Channels other) {
        return new Channels(mask | other.mask);
    }

    public Channels intersect(Channels other) {
        return new Channels(mask & other.mask);
    }

    public Channels without(Channels other) {
        return new Channels(mask & ~other.mask);
    }

    /** The members in rising order. */
    public List<Integer> numbers() {
        List<Integer> numbers = new ArrayList<>(count());
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            numbers.add(Integer.numberOfTrailingZeros(rest));
        }
        return Collections.unmodifiableList(numbers);
    }

    /** The shortest text that {@link #parse} reads as this set, such as {@code 0-3,5}; empty for no channel. */
    public String ranges() {
        StringJoiner text = new StringJoiner(",");
        for (int from : numbers()) {
            if (!contains(from - 1)) {
                int to = from + Integer.numberOfTrailingZeros(~(mask >> from)) - 1;
                text.add(from == to ? Integer.toString(from) : from + "-" + to);
            }
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return numbers().toString();
    }
}
