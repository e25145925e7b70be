package io.backlight.mqtt.bridge.internal.inbound;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.function.IntFunction;

/**
 * Sends a backlog's replies as fast as the broker takes them, and makes each only when its turn has come. A few hundred
 * group commands have more replies than the connection can queue. Thread-safe.
 */
final class ReplyPacer {
    static final int WINDOW = 256;

    /** Past this many, replies go to the connection at once, which logs it if it has to drop them. */
    private static final int MAX_WAITING = 2_000_000;

    private static final class Series {
        final int count;
        final IntFunction<CompletionStage<?>> send;
        final Runnable onSent;
        int next;

        Series(int count, IntFunction<CompletionStage<?>> send, Runnable onSent) {
            this.count = count;
            this.send = send;
            this.onSent = onSent;
        }
    }

    private final Queue<Series> waiting = new ArrayDeque<>();
    private int waitingReplies;
    private int inFlight;
    private boolean sending;

    /**
     * Adds at least one reply.
     *
     * @param send sends the reply of that index, and gives its delivery
     * @param onSent runs once the last has been handed to the connection
     */
    void add(int count, IntFunction<CompletionStage<?>> send, Runnable onSent) {
        synchronized (this) {
            waiting.add(new Series(count, send, onSent));
            waitingReplies += count;
        }
        sendWhatFits();
    }

    /** One thread sends at a time, which keeps the order, and keeps a delivery that is known at once from recursing. */
    private void sendWhatFits() {
        synchronized (this) {
            if (sending) {
                return;
            }
            sending = true;
        }
        while (true) {
            Series series;
            int index;
            synchronized (this) {
                series = waiting.peek();
                if (series == null || (inFlight >= WINDOW && waitingReplies <= MAX_WAITING)) {
                    sending = false;
                    return;
                }
                index = series.next++;
                if (series.next == series.count) {
                    waiting.remove();
                }
                waitingReplies--;
                inFlight++;
            }
            series.send.apply(index).whenComplete((delivery, failure) -> delivered());
            if (index == series.count - 1) {
                series.onSent.run();
            }
        }
    }

    private void delivered() {
        synchronized (this) {
            inFlight--;
        }
        sendWhatFits();
    }
}
