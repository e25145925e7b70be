package io.backlight.api.mqtt;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A message to publish. Its arrays are not copied, so nobody may change them.
 *
 * @param qos 0 or 1
 * @param request null unless the message asks for an answer
 */
@SuppressWarnings("ArrayRecordComponent")
public record Message(
        String topic,
        byte[] payload,
        int qos,
        boolean retain,
        byte @Nullable [] correlationData,
        @Nullable Request request) {
    /** Where the answer should go, and after how long the broker is to drop the message if nobody has taken it. */
    public record Request(String responseTopic, Duration expiry) {}

    public Message(String topic, byte[] payload, int qos, boolean retain, byte @Nullable [] correlationData) {
        this(topic, payload, qos, retain, correlationData, null);
    }

    /** At QoS 1, not retained. */
    public static Message of(String topic, byte[] payload) {
        return new Message(topic, payload, 1, false, null);
    }

    /** At QoS 1, retained. An empty payload removes the retained message. */
    public static Message retained(String topic, byte[] payload) {
        return new Message(topic, payload, 1, true, null);
    }
}
