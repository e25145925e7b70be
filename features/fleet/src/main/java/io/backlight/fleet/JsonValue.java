package io.backlight.fleet;

import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** A JSON value from the network. What is missing or of another type reads as empty, so no message breaks a listing. */
public record JsonValue(Object value) {
    public static final JsonValue MISSING = new JsonValue(Json.Null.VALUE);

    /** {@link #MISSING} unless the payload is one JSON object. */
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
        Map<String, JsonValue> views = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> members) {
            members.forEach((name, member) -> views.put(name.toString(), new JsonValue(member)));
        }
        return views;
    }

    /** A copy of the members, to be changed and written. */
    public Map<String, Object> toMap() {
        Map<String, Object> copy = new LinkedHashMap<>();
        members().forEach((name, member) -> copy.put(name, member.value));
        return copy;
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

    /** Empty unless it is a number with no fraction that a long can hold. */
    public OptionalLong wholeNumber() {
        try {
            return value instanceof BigDecimal number ? OptionalLong.of(number.longValueExact()) : OptionalLong.empty();
        } catch (ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    public String json() {
        return new String(Json.write(value), StandardCharsets.UTF_8);
    }
}
