package io.backlight.display.internal.control;

import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes a display's readings to its watcher, in order, and keeps those made while it has none. Thread-safe. */
final class ReadingFeed {
    private static final int BACKLOG = 256;

    private final Deque<Reading> backlog = new ArrayDeque<>(1);
    private @Nullable Consumer<Reading> watcher;

    synchronized void watch(@Nullable Consumer<Reading> value) {
        watcher = value;
        while (value != null && !backlog.isEmpty()) {
            value.accept(backlog.remove());
        }
    }

    synchronized void add(Reading reading) {
        if (watcher != null) {
            watcher.accept(reading);
        } else if (!(reading instanceof Reading.Answered || reading instanceof Reading.Unreachable)
                || !reading.equals(backlog.peekLast())) {
            backlog.add(reading);
            if (backlog.size() > BACKLOG) {
                backlog.remove(backlog.stream()
                        .filter(ReadingFeed::showsNoFault)
                        .findFirst()
                        .orElse(backlog.element()));
            }
        }
    }

    private static boolean showsNoFault(Reading reading) {
        if (reading instanceof Reading.Answered answered) {
            Health health = answered.health();
            return health.failed().isEmpty()
                    && !List.of(health.latch(), health.thermalShutdown(), health.overcurrent())
                            .contains(Health.Sign.PRESENT);
        }
        return reading instanceof Reading.Started || reading instanceof Reading.BusError;
    }
}
