package io.backlight.mqtt.bridge.internal.protocol;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import io.backlight.support.command.CommandFields;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads commands. It checks forms and types; ranges are the display's to check. */
public final class CommandParser {
    public static final int MAX_BYTES = 16 * 1024;
    public static final String TOO_LARGE =
            "the payload is over " + MAX_BYTES + " bytes and was not read; send a shorter one";

    private static final int MAX_ID_LENGTH = 128;

    private CommandParser() {}

    public static ParsedCommand parseSet(byte[] payload, @Nullable Duration expiresIn) {
        if (payload.length > MAX_BYTES) {
            return ParsedCommand.refused(null, Outcome.Code.TOO_LARGE, TOO_LARGE);
        }
        Object id = null;
        try {
            Map<String, Object> fields = CommandFields.ofPayload(payload);
            id = id(fields.remove("id"));
            Command.Builder command = CommandFields.toCommand(fields);
            return ParsedCommand.of(id, (expiresIn == null ? command : command.expiresIn(expiresIn)).build());
        } catch (JsonException e) {
            return ParsedCommand.refused(id, Outcome.Code.INVALID_COMMAND, String.valueOf(e.getMessage()));
        }
    }

    /** Any payload asks for the state; an id is echoed if one can be found. */
    public static ParsedCommand parseGet(byte[] payload) {
        if (payload.length > MAX_BYTES) {
            return ParsedCommand.refused(null, Outcome.Code.TOO_LARGE, TOO_LARGE);
        }
        Command nothing = Command.builder().build();
        try {
            return ParsedCommand.of(id(CommandFields.ofPayload(payload).get("id")), nothing);
        } catch (JsonException noId) {
            return ParsedCommand.of(null, nothing);
        }
    }

    public static @Nullable Object id(@Nullable Object value) throws JsonException {
        boolean scalar = value instanceof String || value instanceof BigDecimal;
        if (value instanceof Json.Null) {
            return null;
        }
        if (value == null || (scalar && value.toString().length() <= MAX_ID_LENGTH)) {
            return value;
        }
        throw new JsonException("id is " + Text.quote(new String(Json.write(value), StandardCharsets.UTF_8))
                + "; it must be a text or number of up to " + MAX_ID_LENGTH + " characters");
    }
}
