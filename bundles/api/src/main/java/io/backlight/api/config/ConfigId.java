package io.backlight.api.config;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names one configuration.
 *
 * @param pid the PID, or the factory PID, such as {@code backlight.display}
 * @param name the instance's name; empty where the PID is no factory
 */
public record ConfigId(String pid, String name) implements Comparable<ConfigId> {
    /** Reads {@code backlight.display-lobby}: the name is what follows the first dash. */
    public static ConfigId parse(String text) {
        int dash = text.indexOf('-');
        return dash < 0 ? new ConfigId(text, "") : new ConfigId(text.substring(0, dash), text.substring(dash + 1));
    }

    /** The configuration that Config Admin knows by this {@code service.pid}. */
    public static ConfigId ofServicePid(String pid, String servicePid) {
        boolean instance = servicePid.length() > pid.length() && servicePid.startsWith(pid);
        return new ConfigId(pid, instance ? servicePid.substring(pid.length() + 1) : "");
    }

    /**
     * The configuration with these properties. Where a container has generated the {@code service.pid}, the name is the
     * one that its user gave: Kura's {@code kura.service.pid}, or that of the file which Karaf made for an alias.
     */
    public static ConfigId ofProperties(String pid, Map<String, ?> properties) {
        String servicePid = String.valueOf(properties.get("service.pid"));
        ConfigId plain = ofServicePid(pid, servicePid);
        if (plain.name.isEmpty() || servicePid.startsWith(pid + "~")) {
            return plain;
        }
        if (properties.get("kura.service.pid") instanceof String given
                && !given.isEmpty()
                && !given.equals(servicePid)) {
            return new ConfigId(pid, given);
        }
        return properties.get("felix.fileinstall.filename") instanceof String file
                ? ofFile(pid, file).orElse(plain)
                : plain;
    }

    private static Optional<ConfigId> ofFile(String pid, String uri) {
        Matcher name = Pattern.compile("(?:.*/)?" + Pattern.quote(pid) + "[-~]((?:[^/%]|%\\p{XDigit}{2})+)\\.\\w+")
                .matcher(uri);
        return name.matches()
                ? Optional.of(
                        new ConfigId(pid, URLDecoder.decode(name.group(1).replace("+", "%2B"), StandardCharsets.UTF_8)))
                : Optional.empty();
    }

    public String fileName() {
        return this + ".cfg";
    }

    @Override
    public int compareTo(ConfigId other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public String toString() {
        return name.isEmpty() ? pid : pid + "-" + name;
    }
}
