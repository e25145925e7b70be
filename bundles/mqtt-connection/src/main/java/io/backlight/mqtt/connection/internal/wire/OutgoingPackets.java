package io.backlight.mqtt.connection.internal.wire;

import io.backlight.api.mqtt.Message;
import java.time.Duration;
import java.util.List;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttDisconnect;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.eclipse.paho.mqttv5.common.packet.MqttSubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttUnsubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;
import org.eclipse.paho.mqttv5.common.util.MqttTopicValidator;
import org.jspecify.annotations.Nullable;

/** The bytes of what a client sends. A name that MQTT does not allow is an {@link IllegalArgumentException}. */
public final class OutgoingPackets {
    /** Large, as a broker queues only so much for a client beyond this, and drops the rest of a burst. */
    private static final int RECEIVE_MAXIMUM = 10_000;

    private static final int MQTT_VERSION = 5;
    private static final int SEND_RETAINED = 0;
    private static final int WITHHOLD_RETAINED = 2;

    private OutgoingPackets() {}

    /** An empty user name or password is left out, and no session expiry means a clean start. */
    public static byte[] connect(
            String clientId,
            int keepAliveSeconds,
            Duration sessionExpiry,
            @Nullable Message will,
            String username,
            byte[] password) {
        MqttProperties properties = new MqttProperties();
        properties.setSessionExpiryInterval(sessionExpiry.toSeconds());
        properties.setReceiveMaximum(RECEIVE_MAXIMUM);
        MqttConnect connect = new MqttConnect(
                clientId, MQTT_VERSION, sessionExpiry.isZero(), keepAliveSeconds, properties, new MqttProperties());
        if (will != null) {
            connect.setWillDestination(will.topic());
            connect.setWillMessage(toPaho(will));
        }
        if (!username.isEmpty()) {
            connect.setUserName(username);
        }
        if (password.length > 0) {
            connect.setPassword(password);
        }
        return encode(connect, 0);
    }

    public static byte[] publish(Message message, int packetId) {
        MqttMessage paho = toPaho(message);
        return encode(new MqttPublish(message.topic(), paho, paho.getProperties()), packetId);
    }

    static byte[] subscribe(List<String> filters, boolean retained, int packetId) {
        MqttSubscription[] atQos1 = new MqttSubscription[filters.size()];
        for (int i = 0; i < atQos1.length; i++) {
            MqttTopicValidator.validate(filters.get(i), true, true);
            atQos1[i] = new MqttSubscription(filters.get(i), 1);
            atQos1[i].setRetainHandling(retained ? SEND_RETAINED : WITHHOLD_RETAINED);
        }
        return encode(new MqttSubscribe(atQos1, new MqttProperties()), packetId);
    }

    static byte[] unsubscribe(List<String> filters, int packetId) {
        for (String filter : filters) {
            MqttTopicValidator.validate(filter, true, true);
        }
        return encode(new MqttUnsubscribe(filters.toArray(new String[0]), new MqttProperties()), packetId);
    }

    /** A PUBACK, PUBREC or PUBCOMP that reports success. */
    static byte[] acknowledgement(int type, int packetId) {
        return new byte[] {(byte) (type << 4), 2, (byte) (packetId >> 8), (byte) packetId};
    }

    static byte[] ping() {
        return new byte[] {(byte) (MqttWireMessage.MESSAGE_TYPE_PINGREQ << 4), 0};
    }

    static byte[] disconnect(int reasonCode) {
        try {
            return encode(new MqttDisconnect(reasonCode, new MqttProperties()), 0);
        } catch (MqttException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static MqttMessage toPaho(Message message) {
        MqttTopicValidator.validate(message.topic(), false, true);
        MqttProperties properties = new MqttProperties();
        properties.setCorrelationData(message.correlationData());
        Message.Request request = message.request();
        if (request != null) {
            properties.setResponseTopic(request.responseTopic());
            properties.setMessageExpiryInterval(request.expiry().toSeconds());
        }
        return new MqttMessage(message.payload(), message.qos(), message.retain(), properties);
    }

    private static byte[] encode(MqttWireMessage packet, int packetId) {
        packet.setMessageId(packetId);
        try {
            return packet.serialize();
        } catch (MqttException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
