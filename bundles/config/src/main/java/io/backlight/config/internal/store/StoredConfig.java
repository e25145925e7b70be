package io.backlight.config.internal.store;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What outlasts a restart.
 *
 * @param inForce the last good configurations
 * @param overridden for each configuration that was last changed or deleted remotely, what its file said at the time;
 *     empty if there was no file
 */
public record StoredConfig(
        NavigableMap<ConfigId, ConfigEntry> inForce, Map<ConfigId, Optional<ConfigEntry>> overridden) {
    public static final StoredConfig EMPTY = new StoredConfig(new TreeMap<>(), Map.of());
    private static final int FORMAT = 1;

    public StoredConfig {
        inForce = Collections.unmodifiableNavigableMap(new TreeMap<>(inForce));
        overridden = Collections.unmodifiableMap(new TreeMap<>(overridden));
    }

    public static StoredConfig read(Path file) {
        return new StateFile(file, FORMAT).read(StoredConfig::decode).orElse(EMPTY);
    }

    public void write(Path file) throws IOException {
        Map<ConfigId, Object> files = new LinkedHashMap<>();
        overridden.forEach((id, said) ->
                files.put(id, said.<Object>map(ConfigEntry::values).orElse(Json.Null.VALUE)));
        new StateFile(file, FORMAT).write(Map.of("configs", ConfigJson.encode(inForce.values()), "overridden", files));
    }

    private static StoredConfig decode(Map<String, Object> members) throws JsonException {
        Map<ConfigId, Optional<ConfigEntry>> overridden = new HashMap<>();
        for (Map.Entry<String, Object> file :
                Json.members(members.get("overridden"), "overridden").entrySet()) {
            ConfigId id = ConfigId.parse(file.getKey());
            overridden.put(
                    id,
                    file.getValue() instanceof Json.Null
                            ? Optional.empty()
                            : Optional.of(ConfigJson.decode(id, file.getValue())));
        }
        return new StoredConfig(ConfigJson.decodeAll(members.get("configs")), overridden);
    }
}
