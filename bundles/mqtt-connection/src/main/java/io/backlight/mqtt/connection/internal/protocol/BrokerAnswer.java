package io.backlight.mqtt.connection.internal.protocol;

import io.backlight.api.Text;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * A reason code, with what the broker said beside it.
 *
 * @param remark its Reason String and Server Reference, ready to follow the code in a log line; may be empty
 */
public record BrokerAnswer(int code, String remark) {
    /** Stands for the answer of a broker that refuses a message by closing the socket. */
    public static final BrokerAnswer HANG_UP = new BrokerAnswer(
            ReasonCodes.FIRST_FAILURE,
            "it hangs up each time, as RabbitMQ does over a forbidden topic; check the broker's ACL and log");

    private static final int MAX_REMARK_CHARS = 200;
    private static final int SERVER_REFERENCE = 0x1C;
    private static final int REASON_STRING = 0x1F;
    private static final int USER_PROPERTY = 0x26;

    public static BrokerAnswer of(int code) {
        return new BrokerAnswer(code, "");
    }

    /** Takes the remark from a packet's properties, as far as they can be read. */
    public static BrokerAnswer read(int code, byte[] body, int propertiesAt) {
        if (propertiesAt >= body.length || body[propertiesAt] == 0) {
            return of(code);
        }
        StringBuilder remark = new StringBuilder();
        ByteBuffer properties = ByteBuffer.wrap(body).position(propertiesAt);
        try {
            int length = variableInteger(properties);
            properties.limit(properties.position() + Math.min(length, properties.remaining()));
            while (properties.hasRemaining() && remark.length() < 2 * MAX_REMARK_CHARS) {
                remark.append(property(properties));
            }
        } catch (BufferUnderflowException | IllegalArgumentException cutShort) {
            // The code counts all the same.
        }
        return new BrokerAnswer(code, remark.toString());
    }

    public boolean isFailure() {
        return code >= ReasonCodes.FIRST_FAILURE;
    }

    @Override
    public String toString() {
        return equals(HANG_UP) ? remark : ReasonCodes.describe(code) + remark;
    }

    /** Reads one, and gives what it adds to the remark. Paho's reader gives up at a line break in a string. */
    private static String property(ByteBuffer in) {
        int identifier = in.get();
        if (identifier == REASON_STRING || identifier == SERVER_REFERENCE) {
            String text = string(in);
            String shown = text.length() > MAX_REMARK_CHARS ? text.substring(0, MAX_REMARK_CHARS) + "..." : text;
            return (identifier == REASON_STRING ? "; it says '" : "; it refers to the server '") + Text.oneLine(shown)
                    + "'";
        }
        switch (identifier) {
            case 0x24, 0x25, 0x28, 0x29, 0x2A -> in.get();
            case 0x13, 0x21, 0x22 -> in.getShort();
            case 0x11, 0x27 -> in.getInt();
            case USER_PROPERTY -> {
                string(in);
                string(in);
            }
            default -> string(in);
        }
        return "";
    }

    private static String string(ByteBuffer in) {
        byte[] bytes = new byte[in.getChar()];
        in.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static int variableInteger(ByteBuffer in) {
        int value = 0;
        for (int shift = 0, next = 0x80; (next & 0x80) != 0 && shift < 28; shift += 7) {
            next = in.get();
            value |= (next & 0x7F) << shift;
        }
        return value;
    }
}
