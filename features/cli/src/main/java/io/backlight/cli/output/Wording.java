package io.backlight.cli.output;

import io.backlight.api.Channels;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.fleet.JsonValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** States and events as people read them. */
public final class Wording {
    static final List<String> STATE_HEADINGS = List.of("STATE", "BRIGHTNESS", "CHANNELS", "FAULTS", "CONTROL");

    private Wording() {}

    /** The cells under {@link #STATE_HEADINGS}. */
    public static List<String> state(JsonValue state) {
        String brightness = state.get("brightness").text();
        String until = state.get("until").text();
        return List.of(
                state.get("state").text(),
                brightness.isEmpty() ? "" : brightness + "%",
                channels(state.get("channels")),
                faults(state),
                state.get("control").text()
                        + (until.isEmpty() ? "" : " until " + until.replaceFirst("\\.\\d+Z$", "Z")));
    }

    public static String faults(JsonValue state) {
        return state.get("faults").texts().stream()
                .map(type -> type.equals("channel-failed")
                        ? type + " (" + channels(state.get("failedChannels")) + ")"
                        : type)
                .collect(Collectors.joining(", "));
    }

    public static String event(JsonValue event) {
        String channel = event.get("channel").text();
        String count = event.get("count").text();
        return Stream.of(
                        event.get("time").text(),
                        DisplayAddress.of(event).toString(),
                        event.get("source").text(),
                        event.get("type").text() + " " + event.get("state").text(),
                        channel.isEmpty() ? "" : "channel " + channel,
                        count.isEmpty() ? "" : "count " + count,
                        event.get("severity").text(),
                        event.get("detail").text())
                .filter(part -> !part.isBlank())
                .collect(Collectors.joining("  "));
    }

    public static String refusal(JsonValue reply) {
        JsonValue error = reply.get("error");
        return DisplayAddress.of(reply) + " refused: " + error.get("message").text() + " ("
                + error.get("code").text() + ")";
    }

    private static String channels(JsonValue numbers) {
        String list = String.join(",", numbers.texts());
        return Channels.parse(list).map(Channels::ranges).orElse(list);
    }
}
