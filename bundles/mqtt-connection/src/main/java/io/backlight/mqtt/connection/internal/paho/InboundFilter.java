package io.backlight.mqtt.connection.internal.paho;

import io.backlight.api.Text;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.mqtt.connection.internal.transport.BlockInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.packet.MqttConnAck;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;

/**
 * Stands between the broker and Paho 1.2.5, and passes on only packets that Paho deals with rightly.
 *
 * <ul>
 *   <li>CONNACK's limits are taken out, for the outbox to obey. Paho would make topic aliases unasked, apply the
 *       packet size to the wrong direction, and read a Receive Maximum over 32767 as negative.
 *   <li>Reason codes are taken out, as Paho drops the link at some that brokers send, without saying which.
 *   <li>A long payload is cut short, and a message that Paho cannot decode is replaced. Either would end the link, and
 *       a persistent session would bring it back on every next one.
 * </ul>
 */
public final class InboundFilter extends BlockInputStream {
    /** The topic of the stand-in for a message that could not be decoded. */
    public static final String UNREADABLE = "$unreadable";

    private static final int MAX_HEADER_BYTES = 0x20000;
    private static final byte SERVER_KEEP_ALIVE = 0x13;
    private static final int QOS_BITS = 0x06;
    private static final int QOS_1 = 0x02;
    private static final int DUP_BIT = 0x08;

    /** Told what was taken out, on the reading thread. */
    public interface Observer {
        void accepted(BrokerLimits limits);

        void acknowledged(int packetId, BrokerAnswer answer);

        /** The DUP flag of each PUBLISH at QoS 1, which Paho does not pass on. */
        void delivering(boolean again);

        /** A SUBACK or an UNSUBACK, with an answer for each filter. */
        void filtersAnswered(int packetId, List<BrokerAnswer> answers);
    }

    private final DataInputStream source;
    private final int keepAliveSeconds;
    private final int maxPayloadBytes;
    private final Observer observer;
    private final PacketTrace trace;
    private ByteBuffer packet = ByteBuffer.allocate(0);
    private boolean accepted;

    public InboundFilter(
            InputStream source, int keepAliveSeconds, Observer observer, int maxPayloadBytes, PacketTrace trace) {
        this.trace = trace;
        this.maxPayloadBytes = maxPayloadBytes;
        this.source = new DataInputStream(source);
        this.keepAliveSeconds = keepAliveSeconds;
        this.observer = observer;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!packet.hasRemaining() && length > 0) {
            try {
                packet = nextPacket();
            } catch (MqttException | IndexOutOfBoundsException | IllegalArgumentException e) {
                throw new LinkException("the broker sent a malformed packet: " + e.getMessage());
            }
        }
        int count = Math.min(length, packet.remaining());
        packet.get(into, offset, count);
        return count;
    }

    private ByteBuffer nextPacket() throws IOException, MqttException {
        byte first = source.readByte();
        int type = first >> 4 & 0x0F;
        if (!accepted && type != MqttWireMessage.MESSAGE_TYPE_CONNACK) {
            throw new LinkException("the answer is not MQTT; check that the url's scheme fits its port");
        }
        int length = MqttDataTypes.readVariableByteInteger(source).getValue();
        byte[] body = new byte[Math.min(length, MAX_HEADER_BYTES + maxPayloadBytes + 1)];
        source.readFully(body);
        source.skipNBytes(length - body.length);
        byte[] passed = switch (type) {
            case MqttWireMessage.MESSAGE_TYPE_CONNACK -> connack(body);
            case MqttWireMessage.MESSAGE_TYPE_PUBACK -> puback(body);
            case MqttWireMessage.MESSAGE_TYPE_PUBLISH -> publish(first, body);
            case MqttWireMessage.MESSAGE_TYPE_DISCONNECT -> {
                BrokerAnswer answer = BrokerAnswer.read(body.length == 0 ? 0 : body[0] & 0xFF, body, 1);
                trace.received(() -> "DISCONNECT " + answer);
                throw new LinkException("the broker ended the connection", answer);
            }
            case MqttWireMessage.MESSAGE_TYPE_SUBACK -> filterAnswers("SUBACK", body);
            case MqttWireMessage.MESSAGE_TYPE_UNSUBACK -> filterAnswers("UNSUBACK", body);
            default -> {
                trace.received(
                        () -> type == MqttWireMessage.MESSAGE_TYPE_PINGRESP ? "PINGRESP" : "packet type " + type);
                yield body;
            }
        };
        return ByteBuffer.allocate(passed.length + 5)
                .put(first)
                .put(MqttDataTypes.encodeVariableByteInteger(passed.length))
                .put(passed)
                .flip();
    }

    private byte[] connack(byte[] body) throws IOException, MqttException {
        int code = body[1] & 0xFF;
        trace.received(() -> "CONNACK " + Text.hex(code) + " sessionPresent=" + (body[0] & 1));
        // MQTT 5 has properties after the code, and no refusal below 0x80.
        if (code < ReasonCodes.FIRST_FAILURE && (code != 0 || body.length == 2)) {
            throw new LinkException("the broker refused the connection: " + ReasonCodes.ONLY_MQTT_3);
        }
        if (code != 0) {
            throw new LinkException("the broker refused the connection", BrokerAnswer.read(code, body, 2));
        }
        BrokerLimits limits = BrokerLimits.of(new MqttConnAck(body).getProperties(), keepAliveSeconds);
        accepted = true;
        observer.accepted(limits);
        int seconds = limits.keepAliveSeconds();
        return new byte[] {body[0], 0, 3, SERVER_KEEP_ALIVE, (byte) (seconds >> 8), (byte) seconds};
    }

    private byte[] puback(byte[] body) {
        int packetId = ByteBuffer.wrap(body).getChar(0);
        BrokerAnswer answer = BrokerAnswer.read(body.length > 2 ? body[2] & 0xFF : 0, body, 3);
        if (trace.isOn()) {
            trace.received(() -> "PUBACK id=" + packetId + " " + Text.hex(answer.code()) + answer.remark());
        }
        observer.acknowledged(packetId, answer);
        return Arrays.copyOf(body, 2);
    }

    private byte[] filterAnswers(String packetName, byte[] body) throws IOException {
        int packetId = ByteBuffer.wrap(body).getChar(0);
        String remark = BrokerAnswer.read(0, body, 2).remark();
        List<BrokerAnswer> answers = IntStream.range(endOfProperties(body, 2), body.length)
                .mapToObj(at -> new BrokerAnswer(body[at] & 0xFF, remark))
                .toList();
        trace.received(() -> packetName + " id=" + packetId + " "
                + answers.stream().map(answer -> Text.hex(answer.code())).toList() + remark);
        observer.filtersAnswered(packetId, answers);
        return new byte[] {body[0], body[1], 0, 0};
    }

    private static int endOfProperties(byte[] body, int propertiesAt) throws IOException {
        var length = MqttDataTypes.readVariableByteInteger(
                new DataInputStream(new ByteArrayInputStream(body, propertiesAt, body.length - propertiesAt)));
        return propertiesAt + length.getEncodedLength() + length.getValue();
    }

    private byte[] publish(byte first, byte[] body) throws IOException {
        int idAt = 2 + ByteBuffer.wrap(body).getChar(0);
        int idBytes = (first & QOS_BITS) == 0 ? 0 : 2;
        if ((first & QOS_BITS) == QOS_1) {
            observer.delivering((first & DUP_BIT) != 0);
        }
        int headerBytes = endOfProperties(body, idAt + idBytes);
        if (headerBytes <= MAX_HEADER_BYTES && isDecodable(first, Arrays.copyOf(body, headerBytes))) {
            int kept = headerBytes + maxPayloadBytes + 1;
            return body.length > kept ? Arrays.copyOf(body, kept) : body;
        }
        return ByteBuffer.allocate(2 + UNREADABLE.length() + idBytes + 1)
                .putShort((short) UNREADABLE.length())
                .put(UNREADABLE.getBytes(StandardCharsets.US_ASCII))
                .put(body, idAt, idBytes)
                .array();
    }

    private static boolean isDecodable(byte first, byte[] header) {
        try {
            return new MqttPublish(first, header).getProperties().getTopicAlias() == null;
        } catch (MqttException | IOException | RuntimeException e) {
            return false;
        }
    }
}
