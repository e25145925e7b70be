package io.backlight.support.topic;

import java.util.Optional;

/** MQTT's topic filters, and what RabbitMQ does to them. */
public final class TopicFilters {
    private TopicFilters() {}

    /** MQTT's matching of a filter with {@code +} and {@code #}. */
    public static boolean matches(String filter, String topic) {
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

    /** The topic as RabbitMQ delivers it, which cannot tell a dot from a slash. */
    public static String withSlashesForDots(String topic) {
        return topic.replace('.', '/');
    }

    /** The topic with the filter's dots put back, if it matches the filter only with slashes in their place. */
    public static Optional<String> withDotsOf(String filter, String topic) {
        if (filter.indexOf('.') < 0 || !matches(withSlashesForDots(filter), topic)) {
            return Optional.empty();
        }
        char[] restored = topic.toCharArray();
        int at = -1;
        for (int i = 0; i < filter.length(); i++) {
            char separator = filter.charAt(i);
            if (separator == '.' || separator == '/') {
                at = topic.indexOf('/', at + 1);
                if (at < 0) {
                    break;
                }
                restored[at] = separator;
            }
        }
        return Optional.of(new String(restored));
    }
}
