package io.backlight.api.mqtt;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A message from the broker. Its arrays are not copied, so nobody may change them.
 *
 * @param payload cut off after {@link #MAX_PAYLOAD_BYTES} + 1 bytes, so that no message can fill the memory
 * @param replayed whether it is a retained message that was sent because of a new subscription
 * @param expiresIn what is left of its Message Expiry Interval
 * @param packetId 0 at QoS 0
 * @param redelivered the DUP flag: the broker may have sent it before, and then under the same packet id
 */
@SuppressWarnings("ArrayRecordComponent")
public record Received(
        String topic,
        byte[] payload,
        boolean replayed,
        @Nullable String responseTopic,
        byte @Nullable [] correlationData,
        @Nullable Duration expiresIn,
        int packetId,
        boolean redelivered) {
    /** The longest payload that arrives whole. */
    public static final int MAX_PAYLOAD_BYTES = 256 * 1024;

    public Received(
            String topic,
            byte[] payload,
            boolean replayed,
            @Nullable String responseTopic,
            byte @Nullable [] correlationData,
            @Nullable Duration expiresIn) {
        this(topic, payload, replayed, responseTopic, correlationData, expiresIn, 0, false);
    }

    /** The same message under other names. */
    public Received withTopics(String newTopic, @Nullable String newResponseTopic) {
        return new Received(
                newTopic, payload, replayed, newResponseTopic, correlationData, expiresIn, packetId, redelivered);
    }
}
