package io.backlight.hub.web;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Bars a user at an address for the rest of a minute of too many wrong logins. Behind a proxy all have one address, so
 * that is barred as a whole only when many names have been tried. Thread-safe.
 */
final class LoginThrottle {
    static final int MAX_FAILURES = 10;
    static final int MAX_FAILURES_OF_ALL_USERS = 100;
    static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_ADDRESSES = 10_000;

    private final LongSupplier nanoTime;

    /** By address, the hash of the user's name at each failure. A name may be long, or a misplaced password. */
    private final Map<String, List<Integer>> failures = new HashMap<>();

    private long windowStartNanos;

    LoginThrottle(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        windowStartNanos = nanoTime.getAsLong();
    }

    synchronized boolean isBarred(String address, String user) {
        if (nanoTime.getAsLong() - windowStartNanos >= WINDOW.toNanos()) {
            windowStartNanos = nanoTime.getAsLong();
            failures.clear();
        }
        List<Integer> users = failures.getOrDefault(address, List.of());
        return users.size() >= MAX_FAILURES_OF_ALL_USERS
                || Collections.frequency(users, user.hashCode()) >= MAX_FAILURES;
    }

    synchronized void failed(String address, String user) {
        if (failures.size() < MAX_ADDRESSES || failures.containsKey(address)) {
            failures.computeIfAbsent(address, first -> new ArrayList<>()).add(user.hashCode());
        }
    }
}
