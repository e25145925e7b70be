package io.backlight.mqtt.bridge.internal.protocol;

import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * A payload, read.
 *
 * @param id the caller's text or number, to be echoed
 */
public record ParsedCommand(@Nullable Object id, @Nullable Command command, Outcome.@Nullable Refused refusal) {
    public static ParsedCommand of(@Nullable Object id, Command command) {
        return new ParsedCommand(id, command, null);
    }

    static ParsedCommand refused(@Nullable Object id, Outcome.Code code, String message) {
        return new ParsedCommand(id, null, new Outcome.Refused(code, message));
    }
}
