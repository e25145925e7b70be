package io.backlight.mqtt.connection.internal.credentials;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Reads DER values one after another. Whatever is not as expected throws {@link IllegalArgumentException}. */
final class DerReader {
    private static final int INTEGER = 0x02;
    private static final int OCTETS = 0x04;
    private static final int OBJECT_ID = 0x06;
    private static final int SEQUENCE = 0x30;

    private final ByteBuffer rest;

    DerReader(byte[] der) {
        rest = ByteBuffer.wrap(der);
    }

    boolean hasMore() {
        return rest.hasRemaining();
    }

    boolean atInteger() {
        return hasMore() && rest.get(rest.position()) == INTEGER;
    }

    DerReader sequence() {
        return new DerReader(content(SEQUENCE));
    }

    byte[] octets() {
        return content(OCTETS);
    }

    BigInteger integer() {
        return new BigInteger(content(INTEGER));
    }

    /** The identifier's encoding, in hex. */
    String objectId() {
        return HexFormat.of().formatHex(content(OBJECT_ID));
    }

    private byte[] content(int tag) {
        if (nextByte() != tag) {
            throw new IllegalArgumentException("another type");
        }
        int length = nextByte();
        if (length > 0x7F) {
            int digits = length & 0x7F;
            for (length = 0; digits > 0 && length <= rest.remaining(); digits--) {
                length = length << 8 | nextByte();
            }
        }
        if (length > rest.remaining()) {
            throw new IllegalArgumentException("cut short");
        }
        byte[] content = new byte[length];
        rest.get(content);
        return content;
    }

    private int nextByte() {
        if (!hasMore()) {
            throw new IllegalArgumentException("cut short");
        }
        return Byte.toUnsignedInt(rest.get());
    }
}
