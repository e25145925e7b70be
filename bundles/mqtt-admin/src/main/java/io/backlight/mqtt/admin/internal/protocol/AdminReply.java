package io.backlight.mqtt.admin.internal.protocol;

import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Received;
import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The way back to the sender of one request. Every text passes the mask. Thread-safe. */
public record AdminReply(
        Bridge bridge, Received request, @Nullable Object id, UnaryOperator<String> mask) {
    /** With the envelope, an answer stays under 64 KiB. */
    private static final int MOST_ROOM_BYTES = 62 * 1024;

    private static final int LEAST_ROOM_BYTES = 200;

    /** An answer that is past the broker's packet limit is shortened until it passes. */
    public CompletionStage<Delivery> send(AdminAnswer answer) {
        return send(answer, MOST_ROOM_BYTES);
    }

    public void refuse(AdminException refusal) {
        Map<String, Object> error = new LinkedHashMap<>();
        error.put("code", refusal.code());
        error.put("message", mask.apply(String.valueOf(refusal.getMessage())));
        publish(payload(Map.of("error", error)));
    }

    private CompletionStage<Delivery> send(AdminAnswer answer, int roomBytes) {
        byte[] payload = payload(answer.fit(roomBytes, mask));
        int less = Math.min(roomBytes, payload.length) / 2;
        return publish(payload)
                .thenCompose(delivery -> delivery == Delivery.TOO_LARGE && less >= LEAST_ROOM_BYTES
                        ? send(answer, less)
                        : CompletableFuture.completedStage(delivery));
    }

    /** A caller may name the usual topic as its Response Topic, to keep the answer out of the shared {@code replies}. */
    private CompletionStage<Delivery> publish(byte[] payload) {
        String usual = request.topic() + "/reply";
        return bridge.reply(
                usual.equals(request.responseTopic()) ? request.withTopics(request.topic(), null) : request,
                usual,
                payload);
    }

    private byte[] payload(Map<String, Object> fields) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("id", id);
        members.put("ok", !fields.containsKey("error"));
        members.put("gateway", bridge.gatewayId());
        members.putAll(fields);
        return Json.write(members);
    }
}
