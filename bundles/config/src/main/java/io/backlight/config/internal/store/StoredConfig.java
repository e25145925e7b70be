package io.backlight.config.internal.store;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.FileEnding;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What outlasts a restart.
 *
 * @param inForce the last good configurations
 * @param overridden for each configuration that was last changed or deleted remotely, what its file said at the time;
 *     empty if there was no file
 * @param endings how each file ended when it was last taken
 */
public record StoredConfig(
        NavigableMap<ConfigId, ConfigEntry> inForce,
        Map<ConfigId, Optional<ConfigEntry>> overridden,
        Map<ConfigId, FileEnding> endings) {
    public static final StoredConfig EMPTY = new StoredConfig(new TreeMap<>(), Map.of(), Map.of());
    private static final int FORMAT = 1;

    public StoredConfig {
        inForce = Collections.unmodifiableNavigableMap(new TreeMap<>(inForce));
        overridden = Collections.unmodifiableMap(new TreeMap<>(overridden));
        endings = Map.copyOf(endings);
    }

    public static StoredConfig read(Path file) {
        return new StateFile(file, FORMAT).read(StoredConfig::decode).orElse(EMPTY);
    }

    public void write(Path file) throws IOException {
        Map<ConfigId, Object> files = new LinkedHashMap<>();
        overridden.forEach((id, said) ->
                files.put(id, said.<Object>map(ConfigEntry::values).orElse(Json.Null.VALUE)));
        Map<ConfigId, String> ends = new LinkedHashMap<>();
        endings.forEach((id, ending) -> ends.put(id, encode(ending)));
        new StateFile(file, FORMAT)
                .write(Map.of("configs", ConfigJson.encode(inForce.values()), "overridden", files, "endings", ends));
    }

    /** What the file said when it was last taken or overridden; empty if there was none. */
    public Optional<ConfigEntry> lastSaid(ConfigId id) {
        return overridden.getOrDefault(id, Optional.ofNullable(inForce.get(id)));
    }

    public Optional<ConfigFile> lastTaken(ConfigId id) {
        return lastSaid(id)
                .map(entry -> new ConfigFile(entry, List.of(), endings.getOrDefault(id, FileEnding.UNKNOWN), Set.of()));
    }

    /** The folder as it was last taken, in a map of the caller's own. */
    public Map<ConfigId, ConfigFile> lastTaken() {
        Map<ConfigId, ConfigFile> files = new HashMap<>();
        Stream.concat(inForce.keySet().stream(), overridden.keySet().stream())
                .forEach(id -> lastTaken(id).ifPresent(file -> files.put(id, file)));
        return files;
    }

    /** Notes the endings of those of the files that were taken, and forgets those of files that are gone. */
    public StoredConfig withEndingsOf(Map<ConfigId, ConfigFile> files) {
        Map<ConfigId, FileEnding> next = new HashMap<>(endings);
        next.keySet().removeIf(id -> lastSaid(id).isEmpty());
        files.forEach((id, file) -> {
            if (file.problems().isEmpty() && lastSaid(id).equals(Optional.of(file.entry()))) {
                next.put(id, file.ending());
            }
        });
        return new StoredConfig(inForce, overridden, next);
    }

    /** Puts other configurations in force, to stand until their files are next edited. */
    public StoredConfig overriddenBy(NavigableMap<ConfigId, ConfigEntry> wanted) {
        Map<ConfigId, Optional<ConfigEntry>> next = new HashMap<>(overridden);
        Stream.concat(inForce.keySet().stream(), wanted.keySet().stream()).forEach(id -> next.put(id, lastSaid(id)));
        next.entrySet().removeIf(said -> said.getValue().equals(Optional.ofNullable(wanted.get(said.getKey()))));
        return new StoredConfig(wanted, next, endings);
    }

    private static String encode(FileEnding ending) {
        return Stream.concat(
                        Stream.of(ending.kind().name(), ending.lastKey()),
                        ending.echoedKeys().stream().sorted())
                .collect(Collectors.joining(" "));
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
        Map<ConfigId, FileEnding> endings = new HashMap<>();
        Json.members(members.getOrDefault("endings", Map.of()), "endings").forEach((id, ending) -> {
            List<String> words = List.of(ending.toString().split(" ", -1));
            endings.put(
                    ConfigId.parse(id),
                    new FileEnding(
                            words.get(1),
                            FileEnding.Kind.valueOf(words.get(0)),
                            Set.copyOf(words.subList(2, words.size()))));
        });
        return new StoredConfig(ConfigJson.decodeAll(members.get("configs")), overridden, endings);
    }
}
