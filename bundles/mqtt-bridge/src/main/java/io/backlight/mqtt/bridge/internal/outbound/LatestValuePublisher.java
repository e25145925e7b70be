package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.link.BrokerProblems;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Publishes the newest message of each topic, a few at a time, so that a slow link costs no memory and skips what is
 * out of date. Retained messages are kept, and all sent again on each connection. For use on the lane only.
 */
public final class LatestValuePublisher {
    /** A refusal that has lasted this long is shown as a problem. */
    static final Duration LASTING = Duration.ofSeconds(10);

    private static final int WINDOW = 32;
    private static final String SUBJECT = "retained";

    private record Entry(Message message, Consumer<Delivery> onDelivery) {}

    private final ConnectionHandle link;
    private final Lane lane;
    private final Runnable beforeSending;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Set<String> unsent = new LinkedHashSet<>();
    private final BrokerProblems problems;
    private final Debounce sending;
    private final RetrySchedule retries;
    private boolean up;
    private int inFlight;

    public LatestValuePublisher(ConnectionHandle link, BrokerProblems problems, Lane lane, Runnable beforeSending) {
        this.link = link;
        this.lane = lane;
        this.beforeSending = beforeSending;
        sending = new Debounce(lane, Duration.ZERO, this::send);
        this.problems = problems;
        retries = new RetrySchedule(lane, this::repeat);
    }

    public void put(Message message) {
        put(message, delivery -> {});
    }

    /** Does nothing if the topic has that payload already. {@code onDelivery} hears of it while it is the newest. */
    public void put(Message message, Consumer<Delivery> onDelivery) {
        Entry old = entries.get(message.topic());
        if (old == null || !Arrays.equals(old.message().payload(), message.payload())) {
            entries.put(message.topic(), new Entry(message, onDelivery));
            unsent.add(message.topic());
            sending.ask();
        }
    }

    /** Sends the topic's newest message even if it has gone out before. */
    public void repeat(String topic) {
        unsent.add(topic);
        sending.ask();
    }

    /** Sends again what it has under the prefix. */
    public void repeatWithin(String prefix) {
        entries.keySet().stream()
                .filter(topic -> BridgeTopics.isWithin(topic, prefix))
                .forEach(this::repeat);
    }

    public void connected() {
        up = true;
        retries.clear();
        unsent.clear();
        unsent.addAll(entries.keySet());
        sending.ask();
    }

    public void lost() {
        up = false;
    }

    /** Hands all that is unsent to the connection, and nothing after that. */
    public void finish() {
        send(Integer.MAX_VALUE);
        up = false;
    }

    private void send() {
        send(WINDOW);
    }

    private void send(int window) {
        if (!up || unsent.isEmpty()) {
            return;
        }
        beforeSending.run();
        for (Iterator<String> topics = unsent.iterator(); inFlight < window && topics.hasNext(); ) {
            Entry entry = entries.get(topics.next());
            topics.remove();
            if (entry != null) {
                inFlight++;
                link.publish(entry.message())
                        .thenAccept(delivery -> lane.execute(Lane.Priority.COMMAND, () -> settled(entry, delivery)));
            }
        }
    }

    private void settled(Entry entry, Delivery delivery) {
        inFlight--;
        Message message = entry.message();
        if (entry.equals(entries.get(message.topic()))) {
            if (message.retain() && (delivery == Delivery.REFUSED || delivery == Delivery.LOST)) {
                if (retries.refused(message.topic()).compareTo(LASTING) >= 0) {
                    problems.show(
                            SUBJECT,
                            "the broker refuses some retained messages, so they are missing or out of date; they are"
                                    + " tried again, and the log names them");
                }
            } else {
                retries.settled(message.topic());
                if (!message.retain() || (delivery == Delivery.ACCEPTED && message.payload().length == 0)) {
                    entries.remove(message.topic());
                }
            }
            entry.onDelivery().accept(delivery);
        }
        send();
        if (up && inFlight == 0 && retries.isEmpty()) {
            problems.clear(SUBJECT);
        }
    }
}
