package io.backlight.mqtt.connection.internal.protocol;

import io.backlight.api.Text;

/** MQTT 5's reason codes. */
public final class ReasonCodes {
    public static final int NORMAL_DISCONNECT = 0x00;
    public static final int DISCONNECT_WITH_WILL = 0x04;
    public static final int FIRST_FAILURE = 0x80;
    public static final int NOT_AUTHORIZED = 0x87;
    public static final int SESSION_TAKEN_OVER = 0x8E;
    public static final int TOPIC_INVALID = 0x90;
    public static final int PACKET_TOO_LARGE = 0x95;
    public static final int PAYLOAD_INVALID = 0x99;
    public static final int RETAIN_UNSUPPORTED = 0x9A;
    public static final int QOS_UNSUPPORTED = 0x9B;

    public static final String ONLY_MQTT_3 = "it does not speak MQTT 5, only 3.1.1 or older; use a broker that does";

    private ReasonCodes() {}

    /** Whether the code objects to what a packet held, and not to the moment or to the client as a whole. */
    public static boolean blamesAPacket(int code) {
        return switch (code) {
            case NOT_AUTHORIZED, 0x8F, TOPIC_INVALID, PACKET_TOO_LARGE, PAYLOAD_INVALID, 0x9E, 0xA2 -> true;
            default -> false;
        };
    }

    /** The code in words, with the remedy where there is one. */
    static String describe(int code) {
        String words = switch (code) {
            case 0x00 -> "normal disconnection";
            case 0x01, 0x84 -> ONLY_MQTT_3;
            case 0x81, 0x82 -> "protocol error";
            case 0x85 -> "client id not valid; set 'client.id' to one that it takes";
            case 0x86 -> "bad user name or password; check 'username' and the password";
            case NOT_AUTHORIZED -> "not authorized; check the user name, password, certificate and the broker's ACL";
            case 0x88, 0x89 -> "server unavailable or busy";
            case 0x8A -> "banned";
            case 0x8B -> "server shutting down";
            case 0x8D -> "keep-alive timeout";
            case SESSION_TAKEN_OVER -> "session taken over";
            case 0x8F, TOPIC_INVALID -> "topic not valid; check 'root' against the broker's rules";
            case 0x97 ->
                "quota exceeded; check the broker's limits on subscriptions and messages, and 'publishes.per.s'";
            case 0x93, 0x96, 0x9F -> "quota or rate exceeded; consider 'publishes.per.s'";
            case PACKET_TOO_LARGE -> "packet too large; raise the broker's limit";
            case 0x98 -> "administrative action";
            case PAYLOAD_INVALID -> "payload format invalid";
            case RETAIN_UNSUPPORTED -> "retain not supported";
            case QOS_UNSUPPORTED -> "QoS not supported";
            case 0x9C, 0x9D -> "use another server; check 'url'";
            case 0x9E -> "shared subscriptions not supported";
            case 0xA2 -> "wildcard subscriptions not supported";
            default -> "see the broker's log";
        };
        return words + " (" + Text.hex(code) + ")";
    }
}
