package io.backlight.mqtt.update.internal.protocol;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JSON of one request. Each getter refuses a field that is missing or malformed. */
public record UpdateRequest(Map<String, Object> fields) {
    private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");
    private static final Pattern ATTEMPT = Pattern.compile("[\\w-]{1,64}");
    private static final int MAX_ID_LENGTH = 256;

    public enum Action {
        STATUS("attempt"),
        OFFER("sha256", "size"),
        PIECE("sha256", "offset", "data"),
        INSTALL("sha256", "attempt"),
        REVERT("attempt");

        private final String fields;

        Action(String... fields) {
            this.fields = "action, id, " + String.join(", ", fields);
        }
    }

    public static UpdateRequest parse(byte[] payload) throws UpdateException {
        if (payload.length > Received.MAX_PAYLOAD_BYTES) {
            throw new UpdateException(
                    Code.TOO_LARGE,
                    "the request is over " + Received.MAX_PAYLOAD_BYTES / 1024 + " KiB; send smaller pieces");
        }
        try {
            return new UpdateRequest(Json.parseObject(payload));
        } catch (JsonException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
    }

    /** What the reply echoes. */
    public @Nullable Object id() {
        Object id = fields.get("id");
        return (id instanceof String || id instanceof Number) && id.toString().length() <= MAX_ID_LENGTH ? id : null;
    }

    public Action action() throws UpdateException {
        Action action = Arrays.stream(Action.values())
                .filter(each -> Text.keyword(each).equals(fields.get("action")))
                .findAny()
                .orElseThrow(() -> invalid("action must be status, offer, piece, install or revert"));
        for (String field : fields.keySet()) {
            if (!List.of(action.fields.split(", ", -1)).contains(field)) {
                throw invalid(Text.quote(field) + " is an unknown field; this action takes " + action.fields);
            }
        }
        return action;
    }

    public String sha256() throws UpdateException {
        return text("sha256", SHA_256, "the package's SHA-256, as 64 hexadecimal digits in lower case");
    }

    public boolean hasAttempt() {
        return fields.containsKey("attempt");
    }

    /** The caller's name for one try, by which a request that comes twice counts once. */
    public String attempt() throws UpdateException {
        return text("attempt", ATTEMPT, "a new name for this try, of up to 64 letters, digits, '_' or '-'");
    }

    public long bytes(String field) throws UpdateException {
        try {
            if (fields.get(field) instanceof BigDecimal number && number.signum() >= 0) {
                return number.longValueExact();
            }
        } catch (ArithmeticException fractionOrHuge) {
            // Refused as any other.
        }
        throw invalid(field + " must be a whole number of bytes");
    }

    public byte[] data() throws UpdateException {
        try {
            if (fields.get("data") instanceof String text) {
                return Base64.getDecoder().decode(text);
            }
        } catch (IllegalArgumentException notBase64) {
            // Refused as any other.
        }
        throw invalid("data must be the piece in Base64, without line breaks");
    }

    private String text(String field, Pattern form, String legal) throws UpdateException {
        if (fields.get(field) instanceof String text && form.matcher(text).matches()) {
            return text;
        }
        throw invalid(field + " must be " + legal);
    }

    private static UpdateException invalid(String message) {
        return new UpdateException(Code.INVALID_COMMAND, message);
    }
}
