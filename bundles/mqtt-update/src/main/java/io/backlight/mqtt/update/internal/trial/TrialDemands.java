package io.backlight.mqtt.update.internal.trial;

import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a set has to show. The launcher holds this as a note, since the updater that judges may be the package's own.
 *
 * @param bridge the one that the request came over
 * @param displays those that answered before
 */
public record TrialDemands(String bridge, Duration steady, Set<String> displays) {
    String toNote() {
        return new String(
                Json.write(Map.of("bridge", bridge, "steadyMs", steady.toMillis(), "displays", displays)),
                StandardCharsets.UTF_8);
    }

    static TrialDemands ofNote(String note) throws JsonException {
        Map<String, Object> members = Json.members(Json.parse(note), "the note");
        if (members.get("bridge") instanceof String bridge
                && members.get("steadyMs") instanceof Number steady
                && members.get("displays") instanceof List<?> displays) {
            return new TrialDemands(
                    bridge,
                    Duration.ofMillis(Json.whole(steady, "steadyMs", 0, Integer.MAX_VALUE)),
                    new TreeSet<>(displays.stream().map(Object::toString).toList()));
        }
        throw new JsonException("the note lacks bridge, steadyMs or displays");
    }
}
