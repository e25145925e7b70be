package io.backlight.cli;

import io.backlight.api.Channels;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** States and events as people read them. */
final class Words {
    static final List<String> STATE_HEADINGS = List.of("STATE", "BRIGHTNESS", "CHANNELS", "FAULTS");

    private Words() {}

    /** The cells under {@link #STATE_HEADINGS}. */
    static List<String> state(Node state) {
        String brightness = state.get("brightness").text();
        return List.of(
                state.get("state").text(),
                brightness.isEmpty() ? "" : brightness + "%",
                channels(state.get("channels")),
                state.get("faults").texts().stream()
                        .map(type -> type.equals("channel-failed")
                                ? type + " (" + channels(state.get("failedChannels")) + ")"
                                : type)
                        .collect(Collectors.joining(", ")));
    }

    static String event(Node event) {
        String channel = event.get("channel").text();
        String count = event.get("count").text();
        return Stream.of(
                        event.get("time").text(),
                        Target.of(event).toString(),
                        event.get("type").text() + " " + event.get("state").text(),
                        channel.isEmpty() ? "" : "channel " + channel,
                        count.isEmpty() ? "" : "count " + count,
                        event.get("severity").text(),
                        event.get("detail").text())
                .filter(part -> !part.isBlank())
                .collect(Collectors.joining("  "));
    }

    static String refusal(Node reply) {
        Node error = reply.get("error");
        return Target.of(reply) + " refused: " + error.get("message").text() + " ("
                + error.get("code").text() + ")";
    }

    private static String channels(Node numbers) {
        String list = String.join(",", numbers.texts());
        return Channels.parse(list).map(Channels::ranges).orElse(list);
    }
}
