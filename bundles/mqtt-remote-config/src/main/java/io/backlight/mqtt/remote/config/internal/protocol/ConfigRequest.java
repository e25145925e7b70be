package io.backlight.mqtt.remote.config.internal.protocol;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigId;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of one request, read as far as its types. No refusal quotes a value, since it may be a password.
 *
 * @param id what the reply echoes
 */
public record ConfigRequest(@Nullable Object id, Map<String, Object> fields) {
    private static final int MAX_ID_LENGTH = 256;
    private static final int MAX_VALUE_LENGTH = 8192;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    public static ConfigRequest parse(byte[] payload) throws RemoteConfigException {
        if (payload.length > Received.MAX_PAYLOAD_BYTES) {
            throw new RemoteConfigException(
                    Code.TOO_LARGE, "the request is over " + Received.MAX_PAYLOAD_BYTES / 1024 + " KiB; split it");
        }
        Map<String, Object> fields;
        try {
            fields = lowered(payload.length == 0 ? Map.of() : Json.parseObject(payload));
        } catch (JsonException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
        Object id = fields.remove("id");
        if (id != null && (!isScalar(id) || id.toString().length() > MAX_ID_LENGTH)) {
            throw invalid("id must be a number, or a string of up to " + MAX_ID_LENGTH + " characters");
        }
        return new ConfigRequest(id, fields);
    }

    public void allowOnly(String... known) throws RemoteConfigException {
        for (String field : fields.keySet()) {
            if (!List.of(known).contains(field)) {
                throw invalid(
                        Text.quote(field) + " is an unknown field; this topic takes id, " + String.join(", ", known));
            }
        }
    }

    public String prefix() throws RemoteConfigException {
        if (fields.getOrDefault("prefix", "") instanceof String prefix) {
            return prefix;
        }
        throw invalid("prefix must be a string, such as \"backlight.display-\"");
    }

    public OptionalLong snapshot() throws RemoteConfigException {
        Object number = fields.get("snapshot");
        try {
            return number == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(number.toString()));
        } catch (NumberFormatException e) {
            throw invalid("snapshot must be a whole number; config/get lists them");
        }
    }

    /** The keys to change in each configuration; an empty value removes its key. */
    public Map<ConfigId, Map<String, String>> edits() throws RemoteConfigException {
        Map<ConfigId, Map<String, String>> edits = new TreeMap<>();
        try {
            for (Map.Entry<String, Object> config :
                    Json.members(fields.getOrDefault("set", Map.of()), "set").entrySet()) {
                Map<String, String> values = new TreeMap<>();
                for (Map.Entry<String, Object> value : lowered(
                                Json.members(config.getValue(), Text.quote(config.getKey())))
                        .entrySet()) {
                    values.put(value.getKey(), text(value.getKey(), value.getValue()));
                }
                if (edits.put(ConfigId.parse(config.getKey()), values) != null) {
                    throw invalid(Text.quote(config.getKey()) + " is given twice; give it once");
                }
            }
        } catch (JsonException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
        return edits;
    }

    public Set<ConfigId> deletions() throws RemoteConfigException {
        if (fields.getOrDefault("delete", List.of()) instanceof List<?> names
                && names.stream().allMatch(String.class::isInstance)) {
            return names.stream().map(name -> ConfigId.parse(name.toString())).collect(Collectors.toSet());
        }
        throw invalid("delete must be a list of names, such as [\"backlight.display-lobby\"]");
    }

    public static RemoteConfigException invalid(String message) {
        return new RemoteConfigException(Code.INVALID_COMMAND, message);
    }

    private static String text(String key, Object value) throws RemoteConfigException {
        if (value instanceof Json.Null) {
            return "";
        }
        List<?> items = value instanceof List<?> list ? list : List.of(value);
        String text = items.stream().map(Object::toString).collect(Collectors.joining(","));
        if (!items.stream().allMatch(ConfigRequest::isScalar)
                || text.length() > MAX_VALUE_LENGTH
                || CONTROL.matcher(text).find()) {
            throw invalid(Text.quote(key) + " must be one line of up to " + MAX_VALUE_LENGTH
                    + " characters, a number, true, false, a list of those, or null to remove it");
        }
        return text;
    }

    private static boolean isScalar(Object value) {
        return value instanceof String || value instanceof Number || value instanceof Boolean;
    }

    private static Map<String, Object> lowered(Map<String, Object> members) throws RemoteConfigException {
        Map<String, Object> lowered = new TreeMap<>();
        for (Map.Entry<String, Object> member : members.entrySet()) {
            if (lowered.put(member.getKey().strip().toLowerCase(Locale.ROOT), member.getValue()) != null) {
                throw invalid(Text.quote(member.getKey()) + " is given twice; give it once");
            }
        }
        return lowered;
    }
}
