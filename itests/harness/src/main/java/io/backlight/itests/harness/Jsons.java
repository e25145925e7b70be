package io.backlight.itests.harness;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.stream.IntStream;

/** JSON for tests, which may write it with single quotes. */
public final class Jsons {
    private static final JsonMapper STRICT = new JsonMapper();
    private static final JsonMapper LENIENT =
            JsonMapper.builder().enable(JsonReadFeature.ALLOW_SINGLE_QUOTES).build();

    private Jsons() {}

    /** Reads what a test wrote. */
    public static JsonNode json(String text) {
        return Sandbox.io(() -> LENIENT.readTree(text));
    }

    /** Reads what the product wrote, which must be proper JSON. */
    public static JsonNode strict(String text) {
        return Sandbox.io(() -> STRICT.readTree(text));
    }

    /** Whether the value has every member of the pattern, at any depth. Arrays must match item for item. */
    public static boolean matches(JsonNode value, JsonNode pattern) {
        if (pattern.isObject()) {
            return value.isObject()
                    && pattern.properties().stream()
                            .allMatch(member -> matches(value.path(member.getKey()), member.getValue()));
        }
        if (pattern.isArray()) {
            return value.isArray()
                    && value.size() == pattern.size()
                    && IntStream.range(0, pattern.size()).allMatch(i -> matches(value.get(i), pattern.get(i)));
        }
        return (pattern.isNumber() && value.isNumber())
                ? value.decimalValue().compareTo(pattern.decimalValue()) == 0
                : value.equals(pattern);
    }

    /** Fails unless the value {@link #matches} the pattern; returns the value. */
    public static JsonNode assertMatches(JsonNode value, String pattern) {
        if (!matches(value, json(pattern))) {
            throw new AssertionError("Expected " + pattern + " in " + value);
        }
        return value;
    }
}
