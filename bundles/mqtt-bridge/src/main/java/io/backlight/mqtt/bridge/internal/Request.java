package io.backlight.mqtt.bridge.internal;

import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * A payload, read.
 *
 * @param id the caller's text or number, to be echoed
 */
record Request(@Nullable Object id, @Nullable Command command, Outcome.@Nullable Refused refusal) {
    static Request of(@Nullable Object id, Command command) {
        return new Request(id, command, null);
    }

    static Request refused(@Nullable Object id, Outcome.Code code, String message) {
        return new Request(id, null, new Outcome.Refused(code, message));
    }
}
