package io.backlight.cli.model;

import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON value from the network. What is missing or of another type reads as empty, so no message breaks a listing. */
public record JsonValue(Object value) {
    public static final JsonValue MISSING = new JsonValue(Json.Null.VALUE);

    public static JsonValue parse(byte[] payload) {
        try {
            return new JsonValue(Json.parseObject(payload));
        } catch (JsonException e) {
            return MISSING;
        }
    }

    public boolean isPresent() {
        return !(value instanceof Json.Null);
    }

    public JsonValue get(String member) {
        return value instanceof Map<?, ?> members && members.containsKey(member)
                ? new JsonValue(members.get(member))
                : MISSING;
    }

    public Map<String, JsonValue> members() {
        Map<String, JsonValue> nodes = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> members) {
            members.forEach((name, member) -> nodes.put(name.toString(), new JsonValue(member)));
        }
        return nodes;
    }

    public List<JsonValue> items() {
        return value instanceof List<?> items
                ? items.stream().map(JsonValue::new).toList()
                : List.of();
    }

    public List<String> texts() {
        return items().stream().map(JsonValue::text).toList();
    }

    public boolean isTrue() {
        return value.equals(true);
    }

    /** A string, number or boolean as text. */
    public String text() {
        return value instanceof String || value instanceof Number || value instanceof Boolean ? value.toString() : "";
    }

    public String json() {
        return new String(Json.write(value), StandardCharsets.UTF_8);
    }
}
