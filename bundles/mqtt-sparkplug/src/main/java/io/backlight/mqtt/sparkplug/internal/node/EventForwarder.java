package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Hands the journal's events to the node's present life. Those that waited for its birth are history.
 *
 * <p>A host that has died still counts as online until its broker notices. So an event is acknowledged to the journal
 * only some time after it was sent, and each birth, also after a restart, is followed by the recent ones again.
 *
 * <p>A batch that is too large for the broker is halved, and only a single event that is too large is passed over. On the
 * node's lane.
 */
final class EventForwarder {
    static final Duration RETRY_DELAY = Duration.ofSeconds(10);

    /** Well over one and a half times the keep-alive that hosts use. */
    static final Duration RECENT = Duration.ofMinutes(10);

    static final int MAX_RECENT_EVENTS = 1024;

    private static final int BATCH = 64;

    private static final Log LOG = Log.of(EventForwarder.class);

    /** A batch that the broker has read, but for those of its events that were passed over. */
    private record Sent(List<Event> events, long atNanos) {}

    private final String consumer;
    private final NodeServices around;
    private final Queue<Sent> recent = new ArrayDeque<>();
    /** Until they are acknowledged, each birth would try them again. */
    private final Set<Event> passedOver = new HashSet<>();

    private int batchSize = BATCH;
    private int recentEvents;
    private Lane.@Nullable Timer ageing;
    private @Nullable Journal journal;
    private Journal.@Nullable Cursor cursor;
    private @Nullable MetricPublisher publisher;
    private boolean backlog;

    /** The batch that is on its way; else null. */
    private @Nullable Object sending;

    EventForwarder(String consumer, NodeServices around) {
        this.consumer = consumer;
        this.around = around;
    }

    /** @param next null while there is none */
    void use(@Nullable Journal next) {
        if (cursor != null) {
            cursor.close();
        }
        journal = next;
        cursor = next == null ? null : next.open(consumer, () -> around.onLane(this::pump));
        restart();
    }

    /** @param next null while the node is not born */
    void sendTo(@Nullable MetricPublisher next) {
        publisher = next;
        restart();
    }

    /** The present faults that concern no single display. */
    List<Occurrence> standing() {
        return journal == null ? List.of() : journal.standing();
    }

    private void restart() {
        sending = null;
        backlog = true;
        recent.clear();
        recentEvents = 0;
        if (ageing != null) {
            ageing.cancel();
            ageing = null;
        }
        if (cursor != null) {
            cursor.rewind();
        }
        pump();
    }

    private void pump() {
        if (cursor == null || publisher == null || sending != null) {
            return;
        }
        List<Event> events = cursor.next(batchSize);
        boolean historical = backlog;
        backlog &= events.size() == batchSize;
        publisher.standing(standing());
        if (events.isEmpty()) {
            return;
        }
        Object batch = new Object();
        sending = batch;
        MetricPublisher life = publisher;
        List<Event> fitting =
                events.stream().filter(event -> !passedOver.contains(event)).toList();
        CompletionStage<Delivery> sent = fitting.isEmpty()
                ? CompletableFuture.completedStage(Delivery.ACCEPTED)
                : life.send(fitting, historical);
        sent.thenAccept(delivery -> around.onLane(() -> ifCurrent(batch, () -> {
            if (delivery == Delivery.ACCEPTED) {
                delivered(events);
            } else if (delivery == Delivery.TOO_LARGE) {
                tooLarge(fitting);
                life.beBornAgain();
            } else {
                around.after(RETRY_DELAY, () -> ifCurrent(batch, this::restart));
            }
        })));
    }

    private void delivered(List<Event> events) {
        recent.add(new Sent(events, around.lane().nanoTime()));
        recentEvents += events.size();
        acknowledgeOld();
        sending = null;
        pump();
    }

    private void tooLarge(List<Event> events) {
        if (events.size() > 1) {
            batchSize = events.size() / 2;
            return;
        }
        passedOver.add(events.get(0));
        batchSize = BATCH;
        LOG.warn(consumer + ": this event is too large for the broker, so it is passed over: "
                + NodeMetrics.event(events.get(0), around.gateway()).value());
    }

    private void acknowledgeOld() {
        for (Sent oldest = recent.peek(); oldest != null && cursor != null; oldest = recent.peek()) {
            Duration left = RECENT.minusNanos(around.lane().nanoTime() - oldest.atNanos());
            if (left.compareTo(Duration.ZERO) > 0 && recentEvents <= MAX_RECENT_EVENTS) {
                if (ageing == null) {
                    ageing = around.after(left, () -> {
                        ageing = null;
                        acknowledgeOld();
                    });
                }
                return;
            }
            List<Event> events = recent.remove().events();
            cursor.acknowledge(events.get(events.size() - 1));
            events.forEach(passedOver::remove);
            recentEvents -= events.size();
        }
    }

    private void ifCurrent(Object batch, Runnable step) {
        if (batch.equals(sending)) {
            step.run();
        }
    }
}
