package io.backlight.mqtt.sparkplug.internal.payload;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The wire format of Protocol Buffers; the tests hold both directions against Eclipse Tahu.
 *
 * <p>Not protobuf-javalite 4.32: in a JVM of its own it took 7.5 MiB more, and it needs {@code sun.misc.Unsafe}.
 */
final class ProtobufWire {
    private static final int VARINT = 0;
    private static final int FIXED64 = 1;
    private static final int DELIMITED = 2;
    private static final int FIXED32 = 5;

    private ProtobufWire() {}

    /** Builds one message. */
    static final class Writer {
        private final ByteArrayOutputStream out = new ByteArrayOutputStream();

        Writer number(int field, long value) {
            varint(field << 3 | VARINT);
            varint(value);
            return this;
        }

        Writer flag(int field, boolean value) {
            return number(field, value ? 1 : 0);
        }

        Writer real(int field, double value) {
            varint(field << 3 | FIXED64);
            out.writeBytes(ByteBuffer.allocate(Double.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putDouble(value)
                    .array());
            return this;
        }

        Writer text(int field, String value) {
            return bytes(field, value.getBytes(StandardCharsets.UTF_8));
        }

        Writer message(int field, Writer value) {
            return bytes(field, value.toBytes());
        }

        byte[] toBytes() {
            return out.toByteArray();
        }

        private Writer bytes(int field, byte[] value) {
            varint(field << 3 | DELIMITED);
            varint(value.length);
            out.writeBytes(value);
            return this;
        }

        private void varint(long value) {
            long rest = value;
            for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
                out.write((int) (rest & 0x7F) | 0x80);
            }
            out.write((int) rest);
        }
    }

    /**
     * One field of a message.
     *
     * @param bits the value of a numeric field
     * @param content the value of a delimited one
     */
    record Field(long number, long bits, ByteBuffer content) {
        String text() {
            return StandardCharsets.UTF_8.decode(content.duplicate()).toString();
        }
    }

    /** The fields of one message, without looking into nested ones. */
    static List<Field> fields(ByteBuffer message) throws InvalidMessageException {
        ByteBuffer in = message.slice().order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer none = ByteBuffer.allocate(0);
        List<Field> fields = new ArrayList<>();
        while (in.hasRemaining()) {
            long tag = varint(in);
            fields.add(
                    switch ((int) (tag & 7)) {
                        case VARINT -> new Field(tag >>> 3, varint(in), none);
                        case FIXED64 ->
                            new Field(tag >>> 3, take(in, Long.BYTES).getLong(), none);
                        case FIXED32 ->
                            new Field(tag >>> 3, take(in, Integer.BYTES).getInt(), none);
                        case DELIMITED -> new Field(tag >>> 3, 0, take(in, varint(in)));
                        default -> throw malformed();
                    });
        }
        return fields;
    }

    private static long varint(ByteBuffer in) throws InvalidMessageException {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
            byte next = in.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw malformed();
    }

    private static ByteBuffer take(ByteBuffer in, long length) throws InvalidMessageException {
        if (length < 0 || length > in.remaining()) {
            throw malformed();
        }
        ByteBuffer part = in.slice(in.position(), (int) length).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + (int) length);
        return part;
    }

    private static InvalidMessageException malformed() {
        return new InvalidMessageException("the payload is not a Protocol Buffers message; encode it as Sparkplug B");
    }
}
