package io.backlight.mqtt.remote.config.internal.trial;

import io.backlight.api.config.ConfigId;
import io.backlight.api.mqtt.Bridge;
import io.backlight.mqtt.remote.config.internal.change.ConfigChange;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A change that may cut the gateway off from whoever made it.
 *
 * @param id the request's
 * @param bridges the bridges of which one has to reach its broker for the change to stand
 * @param limit the time for that, as the caller was told it; after a restart, configuration may come too late to ask
 */
public record LinkTrial(@Nullable Object id, ConfigChange change, Set<String> bridges, Duration limit) {
    private static final int FORMAT = 1;
    private static final ConfigId GATEWAY = new ConfigId("backlight.gateway", "");

    /** The trial that a change needs which came over this bridge, if any. */
    public static Optional<LinkTrial> of(@Nullable Object id, ConfigChange change, String bridge, Duration limit) {
        ConfigId own = new ConfigId(Bridge.PID, bridge);
        if (change.deleted().contains(own)) {
            Set<String> successors = change.after().keySet().stream()
                    .filter(config -> config.pid().equals(Bridge.PID))
                    .map(ConfigId::name)
                    .collect(Collectors.toSet());
            return Optional.of(new LinkTrial(id, change, successors, limit));
        }
        return change.ids().contains(own) || change.ids().contains(GATEWAY)
                ? Optional.of(new LinkTrial(id, change, Set.of(bridge), limit))
                : Optional.empty();
    }

    public static Optional<LinkTrial> read(Path file) {
        return new StateFile(file, FORMAT)
                .read(members -> new LinkTrial(
                        members.get("id"),
                        new ConfigChange(
                                ConfigJson.decodeAll(members.get("before")),
                                ConfigJson.decodeAll(members.get("after"))),
                        ((List<?>) Objects.requireNonNull(members.get("bridges")))
                                .stream().map(Object::toString).collect(Collectors.toSet()),
                        Duration.ofSeconds(Json.whole(members.get("seconds"), "seconds", 0, Integer.MAX_VALUE))));
    }

    public void write(Path file) throws IOException {
        Map<String, Object> members = new LinkedHashMap<>();
        if (id != null) {
            members.put("id", id);
        }
        members.put("bridges", bridges);
        members.put("seconds", limit.toSeconds());
        members.put("before", ConfigJson.encode(change.before().values()));
        members.put("after", ConfigJson.encode(change.after().values()));
        new StateFile(file, FORMAT).write(members);
    }
}
