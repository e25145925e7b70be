package io.backlight.cli.fleet;

import io.backlight.fleet.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What is done to a simulated chip, and which events can come of it. */
public record Breakage(List<Integer> strings, boolean thermal, boolean overcurrent, boolean reset, boolean unplug) {
    /** For the simulator; empty if nothing is to be broken. */
    public Map<String, Object> request() {
        Map<String, Object> request = new HashMap<>(
                Map.of("thermal", thermal, "overcurrent", overcurrent, "reset", reset, "unplugged", unplug));
        request.values().removeIf(Boolean.FALSE::equals);
        if (!strings.isEmpty()) {
            request.put("open", strings);
        }
        return request;
    }

    /** A chip sees a fault only in what is lit. */
    public boolean showsIn(List<String> litChannels) {
        return !litChannels.isEmpty()
                && (strings.isEmpty() || litChannels.stream().anyMatch(this::cuts));
    }

    /** Events wait for the gateway's disk, so those of an earlier fault may still be on their way. */
    public boolean explains(JsonValue event) {
        return event.get("state").text().equals("raised")
                && switch (event.get("type").text()) {
                    case "channel-failed" -> cuts(event.get("channel").text());
                    case "thermal-shutdown" -> thermal;
                    case "overcurrent" -> overcurrent;
                    case "chip-reset" -> reset;
                    // After a reset, some parts do not answer until they have had an enable pulse.
                    case "unreachable" -> unplug || reset;
                    // A fault pin does not name the cause.
                    case "fault" -> true;
                    default -> false;
                };
    }

    private boolean cuts(String channel) {
        return strings.stream().map(String::valueOf).anyMatch(channel::equals);
    }
}
