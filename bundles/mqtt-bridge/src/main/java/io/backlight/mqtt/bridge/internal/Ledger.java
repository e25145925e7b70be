package io.backlight.mqtt.bridge.internal;

import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The retained topics that each display has at the broker, on disk, so that those of a display that is deleted while
 * the gateway is down can be removed later. For use on the lane only.
 */
final class Ledger {
    private static final Log LOG = Log.of(Ledger.class);
    private static final int FORMAT = 1;

    private final StateFile file;
    private final String gatewayTopic;
    private final Map<String, Set<String>> topicsByDisplay;
    private boolean changed;
    private boolean failing;

    /** Topics from under another id or root are forgotten: on a cloned disk they are another gateway's. */
    Ledger(Path path, String gatewayTopic) {
        file = new StateFile(path, FORMAT);
        this.gatewayTopic = gatewayTopic;
        topicsByDisplay = file.read(members -> decode(members, gatewayTopic)).orElseGet(TreeMap::new);
    }

    Set<String> displays() {
        return Set.copyOf(topicsByDisplay.keySet());
    }

    List<String> topicsOf(String display) {
        return List.copyOf(topicsByDisplay.getOrDefault(display, Set.of()));
    }

    void add(String display, String topic) {
        changed |= topicsByDisplay
                .computeIfAbsent(display, name -> new TreeSet<>())
                .add(topic);
    }

    void remove(String display, String topic) {
        Set<String> topics = topicsByDisplay.get(display);
        if (topics != null && topics.remove(topic)) {
            changed = true;
            if (topics.isEmpty()) {
                topicsByDisplay.remove(display);
            }
        }
    }

    /** Writes only after a change. A disk that fails stops nothing. */
    void save() {
        if (!changed) {
            return;
        }
        changed = false;
        try {
            file.write(new Members()
                    .with("gatewayTopic", gatewayTopic)
                    .with("displays", topicsByDisplay)
                    .map());
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("Cannot write " + file.path() + " (" + e + "); a display that is deleted while the gateway"
                        + " is down may leave retained topics behind");
            }
            failing = true;
        }
    }

    private static Map<String, Set<String>> decode(Map<String, Object> members, String gatewayTopic)
            throws JsonException {
        Map<String, Set<String>> found = new TreeMap<>();
        if (gatewayTopic.equals(members.get("gatewayTopic"))) {
            Json.members(members.get("displays"), "displays")
                    .forEach((display, topics) -> found.put(
                            display,
                            ((List<?>) topics)
                                    .stream().map(String.class::cast).collect(Collectors.toCollection(TreeSet::new))));
        }
        return found;
    }
}
