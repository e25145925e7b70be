package io.backlight.api.config;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One configuration, unchecked.
 *
 * @param values keys in lower case, values as typed
 */
public record ConfigEntry(ConfigId id, Map<String, String> values) {
    private static final Pattern FRAMEWORK_KEY = Pattern.compile(
            "(service|component|felix|osgi|org\\.apache|karaf|kura)\\..*|(?!rule\\.).*\\.target|[:_.].*|objectClass",
            Pattern.CASE_INSENSITIVE);

    public ConfigEntry {
        Map<String, String> lowered = new TreeMap<>();
        values.forEach((key, value) -> lowered.put(key.strip().toLowerCase(Locale.ROOT), value));
        values = Collections.unmodifiableMap(lowered);
    }

    /** The entry in the properties that a component of this PID, or factory PID, was handed. */
    public static ConfigEntry ofProperties(String pid, Map<String, ?> properties) {
        Map<String, String> values = new HashMap<>();
        properties.forEach((key, value) -> {
            if (!FRAMEWORK_KEY.matcher(key).matches()) {
                values.put(key, asText(value));
            }
        });
        return new ConfigEntry(ConfigId.ofProperties(pid, properties), values);
    }

    /** Whether the key's value must stay out of logs and messages. */
    public static boolean isSecret(String key) {
        return key.equalsIgnoreCase("password");
    }

    private static String asText(Object value) {
        Object items = value.getClass().isArray()
                ? IntStream.range(0, Array.getLength(value))
                        .mapToObj(i -> Array.get(value, i))
                        .toList()
                : value;
        return items instanceof Collection<?> many
                ? many.stream().map(String::valueOf).collect(Collectors.joining(","))
                : String.valueOf(value);
    }

    /** Leaves the values out, since some are secret. */
    @Override
    public String toString() {
        return id + " " + values.keySet();
    }
}
