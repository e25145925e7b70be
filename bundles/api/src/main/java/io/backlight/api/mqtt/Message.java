package io.backlight.api.mqtt;

import org.jspecify.annotations.Nullable;

/**
 * A message to publish. Its arrays are not copied, so nobody may change them.
 *
 * @param qos 0 or 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Message(String topic, byte[] payload, int qos, boolean retain, byte @Nullable [] correlationData) {
    /** At QoS 1, not retained. */
    public static Message of(String topic, byte[] payload) {
        return new Message(topic, payload, 1, false, null);
    }

    /** At QoS 1, retained. An empty payload removes the retained message. */
    public static Message retained(String topic, byte[] payload) {
        return new Message(topic, payload, 1, true, null);
    }
}
