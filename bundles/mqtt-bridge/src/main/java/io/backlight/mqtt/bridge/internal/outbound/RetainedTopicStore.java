package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The retained topics that each display has at the broker, on disk, so that those of a display that is deleted while
 * the gateway is down can be removed later, as can those of an earlier id or root. For use on the lane only.
 */
public final class RetainedTopicStore {
    private static final Log LOG = Log.of(RetainedTopicStore.class);
    private static final int FORMAT = 1;

    private final StateFile file;
    private final String gatewayTopic;
    private final Map<String, Set<String>> topicsByDisplay;
    private final Map<String, Map<String, Set<String>>> former = new TreeMap<>();
    private boolean changed;
    private boolean failing;

    public RetainedTopicStore(Path path, String gatewayTopic) {
        file = new StateFile(path, FORMAT);
        this.gatewayTopic = gatewayTopic;
        file.read(RetainedTopicStore::decode).ifPresent(former::putAll);
        Map<String, Set<String>> own = former.remove(gatewayTopic);
        topicsByDisplay = own == null ? new TreeMap<>() : own;
        changed = own == null || !former.isEmpty();
    }

    /** Each {@code <root>/<gateway id>} that this bridge has had before, and not yet cleared. */
    List<String> formerGatewayTopics() {
        return List.copyOf(former.keySet());
    }

    List<String> formerTopics(String formerGatewayTopic) {
        return former.getOrDefault(formerGatewayTopic, Map.of()).values().stream()
                .flatMap(Set::stream)
                .toList();
    }

    void forgetFormer(String formerGatewayTopic) {
        changed |= former.remove(formerGatewayTopic) != null;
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
    public void save() {
        if (!changed) {
            return;
        }
        changed = false;
        try {
            file.write(new JsonMembers()
                    .with("gatewayTopic", gatewayTopic)
                    .with("displays", topicsByDisplay)
                    .with("former", former.isEmpty() ? null : former)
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

    /** Topics by display, by gateway topic. */
    private static Map<String, Map<String, Set<String>>> decode(Map<String, Object> members) throws JsonException {
        Map<String, Object> stored = new TreeMap<>(Json.members(members.getOrDefault("former", Map.of()), "former"));
        stored.put(
                (String) Objects.requireNonNull(members.get("gatewayTopic")),
                Json.members(members.get("displays"), "displays"));
        Map<String, Map<String, Set<String>>> found = new TreeMap<>();
        for (Map.Entry<String, Object> gateway : stored.entrySet()) {
            Map<String, Set<String>> displays = new TreeMap<>();
            Json.members(gateway.getValue(), "displays")
                    .forEach((display, topics) -> displays.put(
                            display,
                            ((List<?>) topics)
                                    .stream().map(String.class::cast).collect(Collectors.toCollection(TreeSet::new))));
            found.put(gateway.getKey(), displays);
        }
        return found;
    }
}
