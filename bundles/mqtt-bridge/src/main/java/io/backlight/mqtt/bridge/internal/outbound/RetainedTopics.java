package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.time.Duration;
import java.util.function.BiPredicate;

/** Displays' retained topics: kept while the display exists, and removed after it. For use on the lane only. */
public final class RetainedTopics {
    private static final byte[] NOTHING = {};

    private final LatestValuePublisher latest;
    private final RetainedTopicStore topicStore;
    private final Debounce saving;

    public RetainedTopics(LatestValuePublisher latest, RetainedTopicStore topicStore, Lane lane) {
        this.latest = latest;
        this.topicStore = topicStore;
        saving = new Debounce(lane, Duration.ofSeconds(1), topicStore::save);
    }

    /** An empty payload removes the topic. */
    public void keep(String display, String topic, byte[] payload) {
        if (payload.length == 0) {
            remove(display, topic);
        } else {
            topicStore.add(display, topic);
            latest.put(Message.retained(topic, payload));
        }
    }

    /**
     * As {@link #keep}, but an unchanged payload goes out too, as Home Assistant's birth message calls for. A topic that
     * was never kept is not removed, since the broker may not allow it.
     */
    public void keepAndSend(String display, String topic, byte[] payload) {
        if (payload.length == 0 && !topicStore.topicsOf(display).contains(topic)) {
            return;
        }
        keep(display, topic, payload);
        latest.repeat(topic);
    }

    public void removeIf(BiPredicate<String, String> displayAndTopic) {
        for (String display : topicStore.displays()) {
            for (String topic : topicStore.topicsOf(display)) {
                if (displayAndTopic.test(display, topic)) {
                    remove(display, topic);
                }
            }
        }
    }

    private void remove(String display, String topic) {
        latest.put(Message.retained(topic, NOTHING), delivery -> {
            if (delivery == Delivery.ACCEPTED) {
                topicStore.remove(display, topic);
                saving.ask();
            }
        });
    }
}
