package io.backlight.mqtt.connection.internal.wire;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.packet.MqttConnAck;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a broker sends, a packet at a time.
 *
 * <p>A long payload is cut short, and a message that cannot be decoded is replaced. To end the link over either would
 * not help, as a persistent session would bring it back on every next one. Acknowledgements are not left to Paho, which
 * throws at some reason codes that brokers send.
 */
public final class PacketReader {
    /** The topic of the stand-in for a message that could not be decoded. */
    public static final String UNREADABLE = "$unreadable";

    private static final int MAX_HEADER_BYTES = 0x20000;
    private static final int RETAIN_BIT = 0x01;
    private static final int DUP_BIT = 0x08;

    /** Called on the reading thread. */
    public interface Handler {
        void accepted(BrokerLimits limits);

        void received(Received message, int qos);

        /** A PUBACK. */
        void acknowledged(int packetId, BrokerAnswer answer);

        /** A SUBACK or an UNSUBACK, with an answer for each filter. */
        void filtersAnswered(int packetId, List<BrokerAnswer> answers);

        /** A PUBREL. */
        void released(int packetId);

        void pingAnswered();
    }

    private final DataInputStream source;
    private final int keepAliveSeconds;
    private final int maxPayloadBytes;
    private final Handler handler;
    private final PacketTrace trace;
    private boolean accepted;

    /** Payloads are cut off one byte past {@code maxPayloadBytes}. */
    public PacketReader(
            InputStream source, int keepAliveSeconds, Handler handler, int maxPayloadBytes, PacketTrace trace) {
        this.source = new DataInputStream(source);
        this.keepAliveSeconds = keepAliveSeconds;
        this.handler = handler;
        this.maxPayloadBytes = maxPayloadBytes;
        this.trace = trace;
    }

    /** Waits for the next packet and hands it over. Throws when the link is at its end, with the cause. */
    public void readOne() throws IOException {
        byte first = source.readByte();
        int type = first >> 4 & 0x0F;
        if (!accepted && type != MqttWireMessage.MESSAGE_TYPE_CONNACK) {
            throw new LinkException("the answer is not MQTT; check that the url's scheme fits its port");
        }
        int length = remainingLength();
        byte[] body = new byte[Math.min(length, MAX_HEADER_BYTES + maxPayloadBytes + 1)];
        source.readFully(body);
        source.skipNBytes(length - body.length);
        switch (type) {
            case MqttWireMessage.MESSAGE_TYPE_CONNACK -> connack(body);
            case MqttWireMessage.MESSAGE_TYPE_PUBLISH -> publish(first, body);
            case MqttWireMessage.MESSAGE_TYPE_PUBACK -> puback(body);
            case MqttWireMessage.MESSAGE_TYPE_PUBREL -> handler.released(twoBytes(body, 0));
            case MqttWireMessage.MESSAGE_TYPE_SUBACK -> filterAnswers("SUBACK", body);
            case MqttWireMessage.MESSAGE_TYPE_UNSUBACK -> filterAnswers("UNSUBACK", body);
            case MqttWireMessage.MESSAGE_TYPE_PINGRESP -> {
                trace.received(() -> "PINGRESP");
                handler.pingAnswered();
            }
            case MqttWireMessage.MESSAGE_TYPE_DISCONNECT -> {
                BrokerAnswer answer = BrokerAnswer.read(body.length == 0 ? 0 : body[0] & 0xFF, body, 1);
                trace.received(() -> "DISCONNECT " + answer);
                throw new LinkException("the broker ended the connection", answer);
            }
            default -> throw malformed("nothing has asked for one of type " + type);
        }
    }

    private int remainingLength() throws IOException {
        int length = 0;
        for (int shift = 0; shift < 28; shift += 7) {
            int next = source.readUnsignedByte();
            length |= (next & 0x7F) << shift;
            if (next < 0x80) {
                return length;
            }
        }
        throw malformed("its length has more than four bytes");
    }

    private void connack(byte[] body) throws IOException {
        if (accepted) {
            throw malformed("a second CONNACK");
        }
        int code = twoBytes(body, 0) & 0xFF;
        trace.received(() -> "CONNACK " + Text.hex(code) + " sessionPresent=" + (body[0] & 1));
        // MQTT 5 has properties after the code, and no refusal below 0x80.
        if (code < ReasonCodes.FIRST_FAILURE && (code != 0 || body.length == 2)) {
            throw new LinkException("the broker refused the connection: " + ReasonCodes.ONLY_MQTT_3);
        }
        if (code != 0) {
            throw new LinkException("the broker refused the connection", BrokerAnswer.read(code, body, 2));
        }
        // Paho would allocate whatever length the properties claim.
        if (endOfProperties(body, 2) > body.length) {
            throw malformed("its properties are longer than itself");
        }
        BrokerLimits limits;
        try {
            limits = BrokerLimits.of(new MqttConnAck(body).getProperties(), keepAliveSeconds);
        } catch (MqttException | IOException | RuntimeException e) {
            throw malformed("a CONNACK whose properties cannot be read");
        }
        if (limits.receiveMaximum() == 0) {
            throw malformed("a Receive Maximum of 0, which would let no message through");
        }
        if (limits.maxQos() < 0) {
            throw malformed("a Maximum QoS with no value");
        }
        if (limits.maxPacketBytes() == 0) {
            throw malformed("a Maximum Packet Size of 0, which would let no message through");
        }
        accepted = true;
        handler.accepted(limits);
    }

    private void puback(byte[] body) throws LinkException {
        int packetId = twoBytes(body, 0);
        BrokerAnswer answer = BrokerAnswer.read(body.length > 2 ? body[2] & 0xFF : 0, body, 3);
        if (trace.isOn()) {
            trace.received(() -> "PUBACK id=" + packetId + " " + Text.hex(answer.code()) + answer.remark());
        }
        handler.acknowledged(packetId, answer);
    }

    private void filterAnswers(String packetName, byte[] body) throws LinkException {
        int packetId = twoBytes(body, 0);
        String remark = BrokerAnswer.read(0, body, 2).remark();
        List<BrokerAnswer> answers = new ArrayList<>();
        for (int at = endOfProperties(body, 2); at < body.length; at++) {
            answers.add(new BrokerAnswer(body[at] & 0xFF, remark));
        }
        trace.received(() -> packetName + " id=" + packetId + " "
                + answers.stream().map(answer -> Text.hex(answer.code())).toList() + remark);
        handler.filtersAnswered(packetId, answers);
    }

    private void publish(byte first, byte[] body) throws LinkException {
        int qos = first >> 1 & 0x03;
        int idAt = 2 + twoBytes(body, 0);
        int packetId = qos == 0 ? 0 : twoBytes(body, idAt);
        if (qos > 2 || (qos > 0 && packetId == 0)) {
            throw malformed("a PUBLISH at QoS " + qos + " with the packet id " + packetId);
        }
        int headerBytes = endOfProperties(body, qos == 0 ? idAt : idAt + 2);
        MqttPublish header = headerBytes <= Math.min(body.length, MAX_HEADER_BYTES)
                ? decode(first, Arrays.copyOf(body, headerBytes))
                : null;
        MqttProperties properties = header == null ? new MqttProperties() : header.getProperties();
        Long expirySeconds = properties.getMessageExpiryInterval();
        Received message = new Received(
                header == null ? UNREADABLE : header.getTopicName(),
                header == null
                        ? new byte[0]
                        : Arrays.copyOfRange(
                                body, headerBytes, Math.min(body.length, headerBytes + maxPayloadBytes + 1)),
                (first & RETAIN_BIT) != 0,
                properties.getResponseTopic(),
                properties.getCorrelationData(),
                expirySeconds == null ? null : Duration.ofSeconds(expirySeconds),
                packetId,
                qos > 0 && (first & DUP_BIT) != 0);
        if (trace.isOn()) {
            trace.received(() ->
                    PacketTrace.publish(message.topic(), packetId, qos, message.replayed(), message.payload().length));
        }
        handler.received(message, qos);
    }

    /** Null also for a topic alias, which was not offered. */
    private static @Nullable MqttPublish decode(byte first, byte[] header) {
        try {
            MqttPublish decoded = new MqttPublish(first, header);
            return decoded.getProperties().getTopicAlias() == null ? decoded : null;
        } catch (MqttException | IOException | RuntimeException e) {
            return null;
        }
    }

    private static int twoBytes(byte[] body, int at) throws LinkException {
        if (at + 2 > body.length) {
            throw malformed("it ends too early");
        }
        return ByteBuffer.wrap(body).getChar(at);
    }

    private static int endOfProperties(byte[] body, int propertiesAt) throws LinkException {
        try {
            var length = MqttDataTypes.readVariableByteInteger(
                    new DataInputStream(new ByteArrayInputStream(body, propertiesAt, body.length - propertiesAt)));
            return propertiesAt + length.getEncodedLength() + length.getValue();
        } catch (IOException e) {
            throw malformed("the length of its properties cannot be read");
        }
    }

    private static LinkException malformed(String how) {
        return new LinkException("the broker sent a malformed packet: " + how);
    }
}
