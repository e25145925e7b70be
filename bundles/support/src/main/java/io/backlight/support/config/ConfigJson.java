package io.backlight.support.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Configurations as JSON: an object of them by id, each an object of strings. */
public final class ConfigJson {
    private ConfigJson() {}

    public static Map<String, Object> encode(Collection<ConfigEntry> entries) {
        Map<String, Object> members = new TreeMap<>();
        entries.forEach(entry -> members.put(entry.id().toString(), entry.values()));
        return members;
    }

    public static NavigableMap<ConfigId, ConfigEntry> decodeAll(@Nullable Object json) throws JsonException {
        NavigableMap<ConfigId, ConfigEntry> entries = new TreeMap<>();
        for (Map.Entry<String, Object> member : Json.members(json, "configs").entrySet()) {
            ConfigId id = ConfigId.parse(member.getKey());
            entries.put(id, decode(id, member.getValue()));
        }
        return entries;
    }

    public static ConfigEntry decode(ConfigId id, Object json) throws JsonException {
        Map<String, String> values = new HashMap<>();
        Json.members(json, id.toString()).forEach((key, value) -> values.put(key, value.toString()));
        return new ConfigEntry(id, values);
    }
}
