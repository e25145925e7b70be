package io.backlight.mqtt.bridge.internal.protocol;

import io.backlight.api.mqtt.Received;
import io.backlight.support.topic.TopicFilters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names of one gateway's topics. */
public record BridgeTopics(String root, String gatewayId, String homeAssistantPrefix) {
    /** Brokers end the connection of a client that publishes to a topic far beyond these. */
    private static final int MAX_RESPONSE_LEVELS = 32;

    private static final int MAX_RESPONSE_LENGTH = 1024;

    /** What an incoming topic asks for, and of which display, group or bus. */
    public record Address(Kind kind, String name) {
        public enum Kind {
            SET,
            GET,
            GROUP,
            SIM
        }
    }

    public static boolean isWithin(String topic, String prefix) {
        return topic.startsWith(prefix) && (topic.length() == prefix.length() || topic.charAt(prefix.length()) == '/');
    }

    public String gateway() {
        return root + "/" + gatewayId;
    }

    public String gateway(String leaf) {
        return gateway() + "/" + leaf;
    }

    public String display(String name, String leaf) {
        return gateway() + "/display/" + name + "/" + leaf;
    }

    public List<String> filters() {
        return List.of(display("+", "set"), display("+", "get"), root + "/groups/+/set", gateway("sim/+/set"));
    }

    /** Null for a topic that matches none of the {@link #filters}. */
    @Nullable
    public Address address(String topic) {
        if (!topic.startsWith(root + "/")) {
            return null;
        }
        String[] levels = topic.substring(root.length() + 1).split("/", -1);
        if (levels.length == 3 && levels[0].equals("groups") && levels[2].equals("set")) {
            return new Address(Address.Kind.GROUP, levels[1]);
        }
        if (levels.length != 4 || !levels[0].equals(gatewayId)) {
            return null;
        }
        return switch (levels[1] + "/" + levels[3]) {
            case "display/set" -> new Address(Address.Kind.SET, levels[2]);
            case "display/get" -> new Address(Address.Kind.GET, levels[2]);
            case "sim/set" -> new Address(Address.Kind.SIM, levels[2]);
            default -> null;
        };
    }

    /**
     * The message under the names that its sender used, where the broker has made slashes of their dots. The connection
     * cannot do this for commands that waited in the session, as they come before any filter has been asked for.
     */
    public Received withDots(Received message) {
        String topic = message.topic();
        if (address(topic) != null) {
            return message;
        }
        String restored = TopicFilters.withDotsOf(gateway("#"), topic)
                .or(() -> TopicFilters.withDotsOf(root + "/groups/#", topic))
                .orElse(topic);
        for (String parent : List.of(gateway("display/"), gateway("sim/"), root + "/groups/")) {
            int leafAt = restored.lastIndexOf('/');
            if (restored.startsWith(parent) && leafAt > parent.length()) {
                String name = restored.substring(parent.length(), leafAt).replace('/', '.');
                restored = parent + name + restored.substring(leafAt);
            }
        }
        return restored.equals(topic) ? message : message.withTopics(restored, message.responseTopic());
    }

    /** Whether a reply may go there: not where a gateway has rights that the caller may lack. */
    public boolean allowsResponse(String topic) {
        if (topic.isEmpty()
                || topic.length() > MAX_RESPONSE_LENGTH
                || topic.startsWith("$")
                || topic.contains("+")
                || topic.contains("#")
                || topic.split("/", -1).length > MAX_RESPONSE_LEVELS) {
            return false;
        }
        if (isWithinEitherForm(topic, root)) {
            return topic.startsWith(root + "/replies/")
                    || topic.startsWith(TopicFilters.withSlashesForDots(root) + "/replies/");
        }
        return !isWithinEitherForm(topic, homeAssistantPrefix) && !isWithinEitherForm(topic, "spBv1.0");
    }

    private static boolean isWithinEitherForm(String topic, String prefix) {
        return isWithin(topic, prefix) || isWithin(topic, TopicFilters.withSlashesForDots(prefix));
    }
}
