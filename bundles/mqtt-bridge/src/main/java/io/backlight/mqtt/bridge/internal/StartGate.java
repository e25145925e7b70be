package io.backlight.mqtt.bridge.internal;

import io.backlight.api.mqtt.Received;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the commands that waited at the broker until the displays have started too, and keeps their order.
 * Thread-safe.
 */
final class StartGate {
    static final int MAX_HELD_BYTES = 2 << 20;

    private static final int BOOKKEEPING_BYTES = 256;

    private record Held(Received message, long sinceNanos) {}

    private final LongSupplier nanoTime;
    private final Consumer<Received> next;
    private final Queue<Held> held = new ArrayDeque<>();
    private int heldBytes;
    private boolean opening;
    private boolean open;

    StartGate(LongSupplier nanoTime, Consumer<Received> next) {
        this.nanoTime = nanoTime;
        this.next = next;
    }

    /**
     * Passes the message on, now or later.
     *
     * @param ready whether what it is for has started, so that it need wait only behind others
     */
    void offer(Received message, boolean ready) {
        boolean pass;
        boolean full = false;
        synchronized (this) {
            pass = open || (ready && !opening && held.isEmpty());
            if (!pass) {
                held.add(new Held(message, nanoTime.getAsLong()));
                heldBytes += message.payload().length + BOOKKEEPING_BYTES;
                full = heldBytes > MAX_HELD_BYTES;
            }
        }
        if (pass) {
            next.accept(message);
        } else if (full) {
            open();
        }
    }

    /** Passes on what was held, and all that follows. */
    void open() {
        synchronized (this) {
            if (opening) {
                return;
            }
            opening = true;
        }
        for (Held first = take(); first != null; first = take()) {
            next.accept(aged(first.message(), nanoTime.getAsLong() - first.sinceNanos()));
        }
    }

    private synchronized @Nullable Held take() {
        open = held.isEmpty();
        return held.poll();
    }

    private static Received aged(Received message, long nanos) {
        Duration left = message.expiresIn();
        return new Received(
                message.topic(),
                message.payload(),
                message.replayed(),
                message.responseTopic(),
                message.correlationData(),
                left == null ? null : left.minusNanos(Math.min(nanos, left.toNanos())));
    }
}
