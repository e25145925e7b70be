package io.backlight.support.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;

/** Finds the configurations with which one of a factory could clash. */
public final class SiblingConfigs {
    private SiblingConfigs() {}

    /** The settings of the others that have the entry's PID. */
    public static List<Settings> of(ConfigEntry entry, Class<?> schema, Collection<ConfigEntry> others) {
        return others.stream()
                .filter(other ->
                        other.id().pid().equals(entry.id().pid()) && !other.id().equals(entry.id()))
                .map(other -> new Settings(schema, other))
                .toList();
    }
}
