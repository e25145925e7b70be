package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.support.log.Log;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the journal's events in order, at least once. For use on the lane only.
 *
 * <p>An event that the broker refuses is kept and tried again, since the cause is mostly one that would refuse them
 * all: an ACL, a quota. It is passed over only if it is too large, or is refused time after time while later ones are
 * taken.
 */
final class EventFeed {
    static final int WINDOW = 128;
    static final int STRIKES = 3;

    private static final Log LOG = Log.of(EventFeed.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private static final class Sent {
        private final Event event;
        private volatile @Nullable Delivery delivery;

        Sent(Event event) {
            this.event = event;
        }
    }

    private final String consumer;
    private final Topics topics;
    private final Uplink uplink;
    private final Lane lane;
    private final Debounce advancing;
    private final Deque<Sent> window = new ArrayDeque<>();
    private final Map<Event, Integer> strikes = new HashMap<>();
    private @Nullable Journal journal;
    private Journal.@Nullable Cursor cursor;
    private Lane.@Nullable Timer pausing;
    private Duration pause = FIRST_PAUSE;
    private boolean up;

    EventFeed(String consumer, Topics topics, Uplink uplink, Lane lane) {
        this.consumer = consumer;
        this.topics = topics;
        this.uplink = uplink;
        this.lane = lane;
        advancing = new Debounce(lane, Duration.ZERO, this::advance);
    }

    /** Reads from this journal from now on; null for none. */
    void use(@Nullable Journal next) {
        if (Objects.equals(journal, next)) {
            return;
        }
        restart();
        if (cursor != null) {
            cursor.close();
        }
        journal = next;
        cursor = next == null ? null : next.open(consumer, advancing::ask);
        advancing.ask();
    }

    void connected() {
        up = true;
        restart();
        advancing.ask();
    }

    void lost() {
        up = false;
    }

    /** Goes back to the oldest event that has not been delivered. */
    private void restart() {
        if (pausing != null) {
            pausing.cancel();
            pausing = null;
        }
        if (cursor != null) {
            acknowledgeDelivered(cursor);
            cursor.rewind();
        }
        window.clear();
    }

    private void advance() {
        Journal.Cursor current = cursor;
        if (current == null || pausing != null) {
            return;
        }
        acknowledgeDelivered(current);
        if (!up) {
            return;
        }
        Sent oldest = window.peek();
        if (oldest != null && oldest.delivery != null && !isDone(oldest)) {
            if (window.stream().allMatch(sent -> sent.delivery != null)) {
                pauseAndRetry();
            }
        } else if (window.size() <= WINDOW / 2) {
            current.next(WINDOW - window.size()).forEach(this::send);
        }
    }

    private void acknowledgeDelivered(Journal.Cursor current) {
        Event last = null;
        while (!window.isEmpty() && isDone(window.element())) {
            Sent sent = window.remove();
            last = sent.event;
            strikes.remove(last);
            if (sent.delivery != Delivery.ACCEPTED) {
                LOG.warn("The broker will not take this event, so it is passed over: "
                        + new String(Payloads.event(last, topics.gatewayId(), true), StandardCharsets.UTF_8));
            }
        }
        if (last != null) {
            current.acknowledge(last);
            pause = FIRST_PAUSE;
        }
    }

    private boolean isDone(Sent sent) {
        Delivery delivery = sent.delivery;
        return delivery == Delivery.ACCEPTED
                || delivery == Delivery.TOO_LARGE
                || (delivery == Delivery.REFUSED && strikes.getOrDefault(sent.event, 0) >= STRIKES);
    }

    private void pauseAndRetry() {
        Sent oldest = window.element();
        if (oldest.delivery == Delivery.REFUSED
                && window.stream().anyMatch(sent -> sent.delivery == Delivery.ACCEPTED)) {
            strikes.merge(oldest.event, 1, Integer::sum);
            pause = FIRST_PAUSE;
        }
        if (isDone(oldest)) {
            advancing.ask();
            return;
        }
        pausing = lane.schedule(Lane.Priority.COMMAND, pause.toNanos(), () -> {
            restart();
            advance();
        });
        pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
    }

    private void send(Event event) {
        Sent sent = new Sent(event);
        window.add(sent);
        publish(event, true)
                .thenCompose(first ->
                        first == Delivery.TOO_LARGE && event.occurrence().detail() != null
                                ? publish(event, false)
                                : CompletableFuture.completedStage(first))
                .thenAccept(delivery -> {
                    sent.delivery = delivery;
                    advancing.ask();
                });
    }

    private CompletionStage<Delivery> publish(Event event, boolean withDetail) {
        return uplink.publish(
                Message.of(topics.gateway("events"), Payloads.event(event, topics.gatewayId(), withDetail)));
    }
}
