package io.backlight.hub.web;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Bars an address for the rest of a minute in which it has given too many wrong logins. Thread-safe. */
final class LoginThrottle {
    static final int MAX_FAILURES = 10;
    static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_ADDRESSES = 10_000;

    private final LongSupplier nanoTime;
    private final Map<String, Integer> failures = new HashMap<>();
    private long windowStartNanos;

    LoginThrottle(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        windowStartNanos = nanoTime.getAsLong();
    }

    synchronized boolean isBarred(String address) {
        if (nanoTime.getAsLong() - windowStartNanos >= WINDOW.toNanos()) {
            windowStartNanos = nanoTime.getAsLong();
            failures.clear();
        }
        return failures.getOrDefault(address, 0) >= MAX_FAILURES;
    }

    synchronized void failed(String address) {
        if (failures.size() < MAX_ADDRESSES || failures.containsKey(address)) {
            failures.merge(address, 1, Integer::sum);
        }
    }
}
