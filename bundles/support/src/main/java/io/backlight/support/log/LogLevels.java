package io.backlight.support.log;

import io.backlight.api.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The log level of each bundle. They are kept in one system property, such as
 * {@code backlight.log=all=warn,display=debug}, since that is what every bundle's copy of this class shares, in any
 * container and outside one.
 */
public final class LogLevels {
    /** Stands for each bundle that has no level of its own. */
    public static final String ALL = "all";

    static final String PROPERTY = "backlight.log";
    private static final String PREFIX = "io.backlight.";

    /** The least that is logged. Warnings and errors cannot be switched off. */
    public enum Threshold {
        WARN,
        INFO,
        DEBUG,
        TRACE;

        public static Optional<Threshold> parse(String word) {
            return Arrays.stream(values())
                    .filter(threshold -> threshold.name().equalsIgnoreCase(word.strip()))
                    .findAny();
        }
    }

    private LogLevels() {}

    /** The levels that are set, by {@link #nameOf name}. */
    public static SortedMap<String, Threshold> get() {
        return parse(System.getProperty(PROPERTY, ""));
    }

    /** Replaces all levels, with effect on the next message. */
    public static void set(Map<String, Threshold> levels) {
        System.setProperty(
                PROPERTY,
                levels.entrySet().stream()
                        .map(level -> level.getKey() + "=" + Text.keyword(level.getValue()))
                        .collect(Collectors.joining(",")));
    }

    /** The level that holds for one bundle. */
    public static Threshold of(String name, Map<String, Threshold> levels) {
        return levels.getOrDefault(name, levels.getOrDefault(ALL, Threshold.INFO));
    }

    /** What users call a bundle: {@code io.backlight.mqtt.bridge} is {@code mqtt-bridge}. */
    public static String nameOf(String symbolicName) {
        return (symbolicName.startsWith(PREFIX) ? symbolicName.substring(PREFIX.length()) : symbolicName)
                .replace('.', '-');
    }

    /** A level with no name is that of {@link #ALL}. What is no level is passed over. */
    static SortedMap<String, Threshold> parse(String setting) {
        SortedMap<String, Threshold> levels = new TreeMap<>();
        for (String part : setting.split(",", -1)) {
            int equals = part.indexOf('=');
            String name = equals < 0 ? ALL : part.substring(0, equals).strip();
            Threshold.parse(part.substring(equals + 1)).ifPresent(level -> levels.put(name, level));
        }
        return levels;
    }
}
