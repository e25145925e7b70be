package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands the journal's events to the node's present life. Those that waited for its birth are history. On the lane. */
final class EventForwarder {
    static final Duration RETRY_DELAY = Duration.ofSeconds(10);

    private static final int BATCH = 64;

    private final String consumer;
    private final NodeServices around;
    private Journal.@Nullable Cursor cursor;
    private @Nullable MetricPublisher reporter;
    private boolean backlog;

    /** The batch that is on its way; else null. */
    private @Nullable Object sending;

    EventForwarder(String consumer, NodeServices around) {
        this.consumer = consumer;
        this.around = around;
    }

    /** @param journal null while there is none */
    void use(@Nullable Journal journal) {
        if (cursor != null) {
            cursor.close();
        }
        cursor = journal == null ? null : journal.open(consumer, () -> around.onLane(this::pump));
        restart();
    }

    /** @param next null while the node is not born */
    void sendTo(@Nullable MetricPublisher next) {
        reporter = next;
        restart();
    }

    private void restart() {
        sending = null;
        backlog = true;
        if (cursor != null) {
            cursor.rewind();
        }
        pump();
    }

    private void pump() {
        Journal.Cursor source = cursor;
        if (source == null || reporter == null || sending != null) {
            return;
        }
        List<Event> events = source.next(BATCH);
        boolean historical = backlog;
        backlog &= events.size() == BATCH;
        if (events.isEmpty()) {
            return;
        }
        Object batch = new Object();
        sending = batch;
        reporter.send(events, historical)
                .thenAccept(read -> around.onLane(() -> {
                    if (read) {
                        source.acknowledge(events.get(events.size() - 1));
                        ifCurrent(batch, () -> {
                            sending = null;
                            pump();
                        });
                    } else {
                        around.after(RETRY_DELAY, () -> ifCurrent(batch, this::restart));
                    }
                }));
    }

    private void ifCurrent(Object batch, Runnable step) {
        if (batch.equals(sending)) {
            step.run();
        }
    }
}
