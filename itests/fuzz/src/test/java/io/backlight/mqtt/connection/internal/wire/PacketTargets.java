package io.backlight.mqtt.connection.internal.wire;

import static io.backlight.itests.fuzz.Invariants.require;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

public final class PacketTargets implements TargetSet {
    private static final int MAX_PAYLOAD_BYTES = 64;
    private static final String CONNACK = "2003 000000";

    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("mqtt-packets", 256 * FuzzTarget.KIB, LinkException.class, PacketTargets::packets)
                .accepting(
                        // Limits; PUBACK with a reason; SUBACK; UNSUBACK; PINGRESP.
                        FuzzTarget.hex(
                                "2012 01000f 13003c 210014 2401 2500 2700010000  4008 000187 04 1f000161  9005 0001 00 0187  b004 0002 00 00  d000"),
                        // PUBLISH with expiry, Response Topic, Correlation Data and a user property; PUBREL.
                        FuzzTarget.hex(
                                CONNACK
                                        + "321b 000161 0007 14 020000003c 08000162 09000101 26000161000162 31  6204 0001 00 00"))
                .refusing(FuzzTarget.hex("2007 009c 04 1c000161"), FuzzTarget.hex(CONNACK + "e006 8e 04 1f000161")));
    }

    private static void packets(byte[] input) throws IOException {
        PacketReader reader = new PacketReader(
                new ByteArrayInputStream(input), 30, new Checks(), MAX_PAYLOAD_BYTES, new PacketTrace("fuzz"));
        try {
            while (true) {
                reader.readOne();
            }
        } catch (EOFException ended) {
            // Every input ends.
        }
    }

    private static final class Checks implements PacketReader.Handler {
        @Override
        public void accepted(BrokerLimits limits) {
            require(limits.keepAliveSeconds() > 0, "a dead link will be noticed");
            require(
                    limits.maxQos() >= 0 && limits.receiveMaximum() > 0 && limits.maxPacketBytes() > 0,
                    "the limits let something be sent");
        }

        @Override
        public void acknowledged(int packetId, BrokerAnswer answer) {
            require(answer.toString().lines().count() == 1, "a broker's remark is one line");
        }

        @Override
        public void received(Received message, int qos) {
            require(message.payload().length <= MAX_PAYLOAD_BYTES + 1, "a payload is cut short");
            require(message.expiresIn() == null || !message.expiresIn().isNegative(), "an expiry is not negative");
            require((qos == 0) == (message.packetId() == 0), "a message can be acknowledged if it must be");
        }

        @Override
        public void released(int packetId) {}

        @Override
        public void pingAnswered() {}

        @Override
        public void filtersAnswered(int packetId, List<BrokerAnswer> answers) {
            answers.stream().limit(1).forEach(answer -> acknowledged(packetId, answer));
        }
    }
}
