package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.Map;

/** Whether the primary host is online, going by the STATE messages of one session. */
final class PrimaryHostState {
    private long newestTimestamp = Long.MIN_VALUE;
    private boolean online;

    boolean isOnline() {
        return online;
    }

    /** One that is older than the last is ignored: it is the late will of a session that the host has replaced. */
    void accept(byte[] payload) throws InvalidMessageException {
        Map<String, Object> state;
        try {
            state = Json.parseObject(payload);
        } catch (JsonException e) {
            state = Map.of();
        }
        if (!(state.get("online") instanceof Boolean flag && state.get("timestamp") instanceof Number timestamp)) {
            throw new InvalidMessageException(
                    "it must be Sparkplug 3.0's JSON, as in {\"online\":true,\"timestamp\":1769860800123}");
        }
        // Read as a double first, since a long's worth of digits can be asked for with a short exponent.
        long millis = (long) timestamp.doubleValue();
        if (millis >= newestTimestamp) {
            newestTimestamp = millis;
            online = flag;
        }
    }
}
