package io.backlight.launcher;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/** The end of the log, in memory of a fixed size. Thread-safe. */
final class RecentLines implements Supplier<List<String>> {
    static final int MAX_LINES = 1000;
    static final int MAX_CHARS = 128 * 1024;

    private final Deque<String> lines = new ArrayDeque<>();
    private int chars;

    synchronized void add(String entry) {
        entry.lines().forEach(line -> {
            lines.add(line);
            chars += line.length();
            while (chars > MAX_CHARS || lines.size() > MAX_LINES) {
                chars -= lines.remove().length();
            }
        });
    }

    /** Oldest first. */
    @Override
    public synchronized List<String> get() {
        return List.copyOf(lines);
    }
}
