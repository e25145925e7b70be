package io.backlight.mqtt.update.internal.protocol;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Sends what goes to {@code admin/update/reply}, or to a request's Response Topic. */
public final class UpdateReplies {
    /** So that a reply passes a broker with a packet limit of 1 KiB. */
    private static final int MAX_TEXT_LENGTH = 400;

    private UpdateReplies() {}

    public static void answer(Bridge bridge, Received request, @Nullable Object id, Map<String, ?> body) {
        // The command line names the usual topic, on which no other gateway can answer in this one's place.
        String usual = topic(bridge);
        bridge.reply(
                usual.equals(request.responseTopic()) ? request.withTopics(request.topic(), null) : request,
                usual,
                payload(bridge, id, body));
    }

    public static void refuse(Bridge bridge, Received request, @Nullable Object id, UpdateException refusal) {
        Map<String, Object> error = new LinkedHashMap<>();
        error.put("code", refusal.code());
        error.put("message", shortened(String.valueOf(refusal.getMessage())));
        answer(bridge, request, id, Map.of("error", error));
    }

    public static CompletionStage<Delivery> announce(Bridge bridge, Map<String, ?> body) {
        return bridge.publish(Message.of(topic(bridge), payload(bridge, null, body)));
    }

    /** Leaves out the middle, as the end of a message tells what to do. */
    public static String shortened(String text) {
        int half = MAX_TEXT_LENGTH / 2;
        return text.length() <= MAX_TEXT_LENGTH
                ? text
                : Text.oneLine(text.substring(0, half) + "..." + text.substring(text.length() - half));
    }

    private static String topic(Bridge bridge) {
        return bridge.adminTopic("update/reply");
    }

    private static byte[] payload(Bridge bridge, @Nullable Object id, Map<String, ?> body) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("id", id);
        members.put("ok", !body.containsKey("error"));
        members.put("gateway", bridge.gatewayId());
        members.putAll(new TreeMap<>(body));
        return Json.write(members);
    }
}
