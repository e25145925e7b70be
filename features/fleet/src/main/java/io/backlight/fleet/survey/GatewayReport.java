package io.backlight.fleet.survey;

import io.backlight.api.Names;
import io.backlight.fleet.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;

/**
 * What the broker holds of one gateway. Whatever it lacks is empty.
 *
 * @param displays by name; those that its {@code info} lists, and any others that have retained topics
 * @param exhaustive whether a wildcard was asked, so that there can be no displays beside these
 */
public record GatewayReport(
        String id, String status, JsonValue info, SortedMap<String, DisplayReport> displays, boolean exhaustive) {

    /** A display's retained topics. */
    public record DisplayReport(String availability, JsonValue state) {
        /** A chip that has never answered has no state. */
        public boolean isKnown() {
            return state.isPresent() || availability.equals("offline");
        }
    }

    /** The entries of an {@code info} whose names can stand in a topic. */
    public static Map<String, JsonValue> listedDisplays(JsonValue info) {
        Map<String, JsonValue> entries = new LinkedHashMap<>();
        for (JsonValue entry : info.get("displays").items()) {
            String name = entry.get("name").text();
            if (Names.objection(name).isEmpty()) {
                entries.put(name, entry);
            }
        }
        return entries;
    }

    /** How many displays an {@code info} tells of; one that was truncated may name fewer. */
    public static long displayCount(JsonValue info) {
        return info.get("displayCount")
                .wholeNumber()
                .orElse(listedDisplays(info).size());
    }

    public GatewayReport withStatus(String known) {
        return new GatewayReport(id, known, info, displays, exhaustive);
    }

    public boolean isOffline() {
        return status.equals("offline");
    }
}
