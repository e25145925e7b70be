package io.backlight.mqtt.remote.config.internal.protocol;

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

/** Sends what goes to {@code config/reply}, or to a request's Response Topic. */
public final class ConfigReplies {
    private ConfigReplies() {}

    public static CompletionStage<Delivery> answer(
            Bridge bridge, Received request, @Nullable Object id, Map<String, ?> body) {
        return bridge.reply(request, topic(bridge), payload(bridge, id, body));
    }

    /** Tells how a request that was answered earlier has ended. */
    public static CompletionStage<Delivery> announce(Bridge bridge, @Nullable Object id, Map<String, ?> body) {
        return bridge.publish(Message.of(topic(bridge), payload(bridge, id, body)));
    }

    private static String topic(Bridge bridge) {
        return bridge.gatewayTopic() + "/config/reply";
    }

    private static byte[] payload(Bridge bridge, @Nullable Object id, Map<String, ?> body) {
        Map<String, Object> members = new LinkedHashMap<>();
        if (id != null) {
            members.put("id", id);
        }
        members.put("ok", !body.containsKey("error"));
        members.put("gateway", bridge.gatewayId());
        members.putAll(new TreeMap<>(body));
        return Json.write(members);
    }
}
