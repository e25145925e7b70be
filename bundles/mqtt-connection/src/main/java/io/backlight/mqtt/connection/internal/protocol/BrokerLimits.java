package io.backlight.mqtt.connection.internal.protocol;

import io.backlight.api.mqtt.Message;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** What a broker's CONNACK allows. */
public record BrokerLimits(
        int maxQos,
        boolean retain,
        long maxPacketBytes,
        int receiveMaximum,
        int keepAliveSeconds,
        boolean sharedSubscriptions) {
    private static final int MAX_PACKET_BYTES = 268_435_460;

    public static BrokerLimits of(MqttProperties connack, int askedKeepAliveSeconds) {
        // A broker that wants no signs of life still answers pings, and only they show a dead link.
        int serverKeepAlive = Objects.requireNonNullElse(connack.getServerKeepAlive(), 0) & 0xFFFF;
        return new BrokerLimits(
                Objects.requireNonNullElse(connack.getMaximumQoS(), 1),
                Objects.requireNonNullElse(connack.isRetainAvailable(), true),
                Objects.requireNonNullElse(connack.getMaximumPacketSize(), (long) MAX_PACKET_BYTES),
                // Paho reads this one as a signed number.
                Objects.requireNonNullElse(connack.getReceiveMaximum(), 0xFFFF) & 0xFFFF,
                serverKeepAlive == 0 ? askedKeepAliveSeconds : serverKeepAlive,
                Objects.requireNonNullElse(connack.isSharedSubscriptionAvailable(), true));
    }

    /** The size of the PUBLISH packet that carries the message. */
    public static int packetBytes(Message message) {
        byte[] correlation = message.correlationData();
        Message.Request request = message.request();
        int properties = (correlation == null ? 0 : 3 + correlation.length)
                + (request == null ? 0 : 5 + 3 + request.responseTopic().getBytes(StandardCharsets.UTF_8).length);
        int rest = 2
                + message.topic().getBytes(StandardCharsets.UTF_8).length
                + (message.qos() > 0 ? 2 : 0)
                + lengthBytes(properties)
                + properties
                + message.payload().length;
        return 1 + lengthBytes(rest) + rest;
    }

    /** The message with no more QoS or retention than the broker has. */
    public Message fit(Message message) {
        return new Message(
                message.topic(),
                message.payload(),
                Math.min(message.qos(), maxQos),
                message.retain() && retain,
                message.correlationData(),
                message.request());
    }

    private static int lengthBytes(int length) {
        return length < 0x80 ? 1 : 1 + lengthBytes(length >> 7);
    }
}
