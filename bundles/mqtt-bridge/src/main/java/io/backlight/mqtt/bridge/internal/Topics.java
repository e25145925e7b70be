package io.backlight.mqtt.bridge.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names of one gateway's topics. */
record Topics(String root, String gatewayId, String homeAssistantPrefix) {
    /** Brokers end the connection of a client that publishes to a topic far beyond these. */
    private static final int MAX_RESPONSE_LEVELS = 32;

    private static final int MAX_RESPONSE_LENGTH = 1024;

    /** What an incoming topic asks for, and of which display, group or bus. */
    record Address(Kind kind, String name) {
        enum Kind {
            SET,
            GET,
            GROUP,
            SIM
        }
    }

    static boolean isWithin(String topic, String prefix) {
        return topic.startsWith(prefix) && (topic.length() == prefix.length() || topic.charAt(prefix.length()) == '/');
    }

    /** MQTT's matching of a filter with {@code +} and {@code #}. */
    static boolean matches(String filter, String topic) {
        String[] wanted = filter.split("/", -1);
        String[] levels = topic.split("/", -1);
        for (int i = 0; i < wanted.length; i++) {
            if (wanted[i].equals("#")) {
                return true;
            }
            if (i == levels.length || !(wanted[i].equals("+") || wanted[i].equals(levels[i]))) {
                return false;
            }
        }
        return wanted.length == levels.length;
    }

    String gateway() {
        return root + "/" + gatewayId;
    }

    String gateway(String leaf) {
        return gateway() + "/" + leaf;
    }

    String display(String name, String leaf) {
        return gateway() + "/display/" + name + "/" + leaf;
    }

    List<String> filters() {
        return List.of(display("+", "set"), display("+", "get"), root + "/groups/+/set", gateway("sim/+/set"));
    }

    /** Null for a topic that matches none of the {@link #filters}. */
    @Nullable
    Address address(String topic) {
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

    /** Whether a reply may go there: not where a gateway has rights that the caller may lack. */
    boolean allowsResponse(String topic) {
        if (topic.isEmpty()
                || topic.length() > MAX_RESPONSE_LENGTH
                || topic.startsWith("$")
                || topic.contains("+")
                || topic.contains("#")
                || topic.split("/", -1).length > MAX_RESPONSE_LEVELS) {
            return false;
        }
        if (isWithin(topic, root)) {
            return topic.startsWith(root + "/replies/");
        }
        return !isWithin(topic, homeAssistantPrefix) && !isWithin(topic, "spBv1.0");
    }
}
