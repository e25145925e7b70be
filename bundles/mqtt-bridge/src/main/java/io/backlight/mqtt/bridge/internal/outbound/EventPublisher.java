package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.mqtt.bridge.internal.link.BrokerProblems;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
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
 * <p>An event that the broker refuses is kept and tried again, however long that takes, and fewer are sent at a time. It
 * is passed over only if it can never get through: if it is too large, or if the broker objects to its content time after
 * time while it takes later ones. That, and a refusal that lasts, is reported.
 */
public final class EventPublisher {
    static final int WINDOW = 128;
    static final int STRIKES = 3;

    private static final Log LOG = Log.of(EventPublisher.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    private static final Duration LASTING_PAUSE = Duration.ofSeconds(4);
    private static final String HELD_BACK = "events held back";

    private static final class Sent {
        private final Event event;
        private volatile @Nullable Receipt receipt;

        Sent(Event event) {
            this.event = event;
        }

        boolean is(Delivery delivery) {
            Receipt known = receipt;
            return known != null && known.delivery() == delivery;
        }
    }

    private final String consumer;
    private final BridgeTopics topics;
    private final ConnectionHandle link;
    private final BrokerProblems problems;
    private final Runnable onEvents;
    private final Lane lane;
    private final Debounce advancing;
    private final Deque<Sent> window = new ArrayDeque<>();
    private final Map<Event, Integer> strikes = new HashMap<>();
    private @Nullable Journal journal;
    private Journal.@Nullable Cursor cursor;
    private Lane.@Nullable Timer pausing;
    private Duration pause = FIRST_PAUSE;
    private int allowed = WINDOW;
    private long passedOver;
    private boolean up;

    /** {@code onEvents} is told, on any thread, that the journal has new events. */
    public EventPublisher(
            String consumer,
            BridgeTopics topics,
            ConnectionHandle link,
            BrokerProblems problems,
            Lane lane,
            Runnable onEvents) {
        this.problems = problems;
        this.onEvents = onEvents;
        this.consumer = consumer;
        this.topics = topics;
        this.link = link;
        this.lane = lane;
        advancing = new Debounce(lane, Duration.ZERO, this::advance);
    }

    /** Reads from this journal from now on; null for none. */
    public void use(@Nullable Journal next) {
        if (Objects.equals(journal, next)) {
            return;
        }
        restart();
        if (cursor != null) {
            cursor.close();
        }
        journal = next;
        cursor = next == null
                ? null
                : next.open(consumer, () -> {
                    advancing.ask();
                    onEvents.run();
                });
        advancing.ask();
    }

    public void connected() {
        up = true;
        restart();
        advancing.ask();
    }

    public void lost() {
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
        if (oldest != null && oldest.receipt != null && !isDone(oldest)) {
            if (window.stream().allMatch(sent -> sent.receipt != null)) {
                pauseAndRetry();
            }
        } else if (window.size() <= allowed / 2) {
            current.next(allowed - window.size()).forEach(this::send);
        }
    }

    private void acknowledgeDelivered(Journal.Cursor current) {
        Event last = null;
        while (!window.isEmpty() && isDone(window.element())) {
            Sent sent = window.remove();
            last = sent.event;
            strikes.remove(last);
            allowed = Math.min(allowed + 1, WINDOW);
            if (!sent.is(Delivery.ACCEPTED)) {
                reportPassedOver(sent);
            }
        }
        if (last != null) {
            current.acknowledge(last);
            pause = FIRST_PAUSE;
            problems.clear(HELD_BACK);
        }
    }

    private void reportPassedOver(Sent sent) {
        String reason = Objects.requireNonNull(sent.receipt).reason();
        LOG.warn("The broker will never take this event (" + reason + "), so it is passed over: "
                + new String(JsonPayloads.event(sent.event, topics.gatewayId(), true), StandardCharsets.UTF_8));
        problems.show(
                "events passed over",
                "events that the broker will never take were passed over, and the log has them: " + ++passedOver
                        + " since the bridge started, the last with seq " + sent.event.seq() + ": " + reason);
    }

    private boolean isDone(Sent sent) {
        return sent.is(Delivery.ACCEPTED)
                || sent.is(Delivery.TOO_LARGE)
                || (sent.is(Delivery.REFUSED) && strikes.getOrDefault(sent.event, 0) >= STRIKES);
    }

    private void pauseAndRetry() {
        Sent oldest = window.element();
        Receipt receipt = Objects.requireNonNull(oldest.receipt);
        // Only later events can show whether the objection is to this one, or to them all.
        allowed = receipt.permanent() ? WINDOW : 1;
        if (receipt.permanent() && window.stream().anyMatch(sent -> sent.is(Delivery.ACCEPTED))) {
            strikes.merge(oldest.event, 1, Integer::sum);
            pause = FIRST_PAUSE;
        }
        if (isDone(oldest)) {
            advancing.ask();
            return;
        }
        if (oldest.is(Delivery.REFUSED) && pause.compareTo(LASTING_PAUSE) >= 0) {
            problems.show(
                    HELD_BACK,
                    "events wait in the journal, as the broker refuses them on " + topics.gateway("events") + ": "
                            + receipt.reason());
        }
        LOG.debug(() -> consumer + ": event " + oldest.event.seq() + " is tried again in " + pause.toMillis() + " ms");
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
                .thenCompose(first -> first.permanent() && event.occurrence().detail() != null
                        ? publish(event, false)
                        : CompletableFuture.completedStage(first))
                .thenAccept(receipt -> {
                    sent.receipt = receipt;
                    advancing.ask();
                });
    }

    private CompletionStage<Receipt> publish(Event event, boolean withDetail) {
        return link.publishWithReceipt(
                Message.of(topics.gateway("events"), JsonPayloads.event(event, topics.gatewayId(), withDetail)));
    }
}
