package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.api.mqtt.Received;
import io.backlight.support.topic.TopicFilters;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Gives a message's topic the dots of its filter back, where the broker has made slashes of them. Thread-safe. */
final class DotRestorer {
    private final Set<String> filters = ConcurrentHashMap.newKeySet();
    private volatile boolean anyDots;

    void add(List<String> subscribed) {
        filters.addAll(subscribed);
        if (subscribed.stream().anyMatch(filter -> filter.contains("."))) {
            anyDots = true;
        }
    }

    void remove(List<String> unsubscribed) {
        unsubscribed.forEach(filters::remove);
    }

    Received restore(Received message) {
        String topic = message.topic();
        if (!anyDots
                || topic.contains(".")
                || filters.stream().anyMatch(filter -> TopicFilters.matches(filter, topic))) {
            return message;
        }
        return filters.stream()
                .flatMap(filter -> TopicFilters.withDotsOf(filter, topic).stream())
                .findAny()
                .map(restored -> message.withTopics(restored, message.responseTopic()))
                .orElse(message);
    }
}
