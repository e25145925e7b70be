package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import java.time.Duration;
import java.util.function.BiPredicate;

/** Displays' retained topics: kept while the display exists, and removed after it. For use on the lane only. */
final class RetainedTopics {
    private static final byte[] NOTHING = {};

    private final Newest newest;
    private final Ledger ledger;
    private final Debounce saving;

    RetainedTopics(Newest newest, Ledger ledger, Lane lane) {
        this.newest = newest;
        this.ledger = ledger;
        saving = new Debounce(lane, Duration.ofSeconds(1), ledger::save);
    }

    /** An empty payload removes the topic. */
    void keep(String display, String topic, byte[] payload) {
        if (payload.length == 0) {
            remove(display, topic);
        } else {
            ledger.add(display, topic);
            newest.put(Message.retained(topic, payload));
        }
    }

    /**
     * As {@link #keep}, but an unchanged payload goes out too, as Home Assistant's birth message calls for. A topic that
     * was never kept is not removed, since the broker may not allow it.
     */
    void keepAndSend(String display, String topic, byte[] payload) {
        if (payload.length == 0 && !ledger.topicsOf(display).contains(topic)) {
            return;
        }
        keep(display, topic, payload);
        newest.repeat(topic);
    }

    void removeIf(BiPredicate<String, String> displayAndTopic) {
        for (String display : ledger.displays()) {
            for (String topic : ledger.topicsOf(display)) {
                if (displayAndTopic.test(display, topic)) {
                    remove(display, topic);
                }
            }
        }
    }

    private void remove(String display, String topic) {
        newest.put(Message.retained(topic, NOTHING), delivery -> {
            if (delivery == Delivery.ACCEPTED) {
                ledger.remove(display, topic);
                saving.ask();
            }
        });
    }
}
