package io.backlight.mqtt.admin.internal.protocol;

import io.backlight.api.Text;
import io.backlight.mqtt.admin.internal.protocol.AdminException.Code;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request's payload: a JSON object, or nothing.
 *
 * @param fields all but the id
 */
public record AdminRequest(@Nullable Object id, Map<String, Object> fields) {
    public static final AdminRequest EMPTY = new AdminRequest(null, Map.of());

    private static final int MAX_BYTES = 1024;
    private static final int MAX_ID_LENGTH = 128;

    public static AdminRequest parse(byte[] payload) throws AdminException {
        if (payload.length > MAX_BYTES) {
            throw new AdminException(Code.TOO_LARGE, "the request has over " + MAX_BYTES + " bytes; shorten it");
        }
        if (payload.length == 0) {
            return EMPTY;
        }
        try {
            Map<String, Object> fields = Json.parseObject(payload);
            Object id = fields.remove("id");
            if (id != null
                    && (!(id instanceof String || id instanceof BigDecimal)
                            || id.toString().length() > MAX_ID_LENGTH)) {
                throw invalid("id must be a number or a text of at most " + MAX_ID_LENGTH + " characters");
            }
            return new AdminRequest(id, fields);
        } catch (JsonException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
    }

    /** Refuses any field but these and the id. */
    public void allow(String... names) throws AdminException {
        for (String field : fields.keySet()) {
            if (!List.of(names).contains(field)) {
                throw invalid("there is no field " + Text.quote(field) + "; this request takes "
                        + Stream.concat(Stream.of("id"), Stream.of(names)).collect(Collectors.joining(" and ")));
            }
        }
    }

    public Optional<String> text(String field) throws AdminException {
        Object value = fields.get(field);
        if (value != null && !(value instanceof String)) {
            throw invalid(field + " must be a text, in quotes");
        }
        return Optional.ofNullable((String) value);
    }

    public int count(String field, int usual, int most) throws AdminException {
        if (fields.getOrDefault(field, BigDecimal.valueOf(usual)) instanceof BigDecimal number
                && number.compareTo(BigDecimal.ONE) >= 0
                && number.compareTo(BigDecimal.valueOf(most)) <= 0
                && number.stripTrailingZeros().scale() <= 0) {
            return number.intValue();
        }
        throw invalid(field + " must be a whole number from 1 to " + most);
    }

    private static AdminException invalid(String message) {
        return new AdminException(Code.INVALID_COMMAND, message);
    }
}
