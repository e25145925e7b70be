package io.backlight.api.config;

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
