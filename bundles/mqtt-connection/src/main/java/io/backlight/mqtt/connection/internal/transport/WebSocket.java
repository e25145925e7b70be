package io.backlight.mqtt.connection.internal.transport;

import io.backlight.api.Text;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;

/**
 * Carries a byte stream in WebSocket frames (RFC 6455). Paho's own layer and Java-WebSocket hold each frame in memory
 * whole, so that one huge message, retained, would keep a gateway off its broker.
 */
final class WebSocket {
    private static final String ACCEPT_SALT = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private static final int MAX_HEADER_BYTES = 16 * 1024;
    private static final int FINAL = 0x80;
    private static final int MASKED = 0x80;
    private static final int BINARY = 2;
    private static final int CLOSE = 8;
    private static final int PING = 9;
    private static final int PONG = 10;
    private static final int MAX_SHORT_LENGTH = 125;
    private static final int TWO_BYTE_LENGTH = 126;
    private static final int EIGHT_BYTE_LENGTH = 127;

    private final SecureRandom random = new SecureRandom();
    private final DataInputStream in;
    private final OutputStream out;

    private WebSocket(SocketTransport.Streams below) {
        in = new DataInputStream(below.in());
        out = below.out();
    }

    /** Makes the opening handshake, and gives the streams inside the frames. */
    static SocketTransport.Streams upgrade(SocketTransport.Streams below, BrokerUrl url) throws IOException {
        WebSocket socket = new WebSocket(below);
        socket.shakeHands(url);
        return new SocketTransport.Streams(socket.new Input(), socket.new Output());
    }

    /** What a server that understood the request answers to its key. */
    static String acceptance(String key) {
        try {
            byte[] salted = (key + ACCEPT_SALT).getBytes(StandardCharsets.US_ASCII);
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-1").digest(salted));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-1", e);
        }
    }

    private void shakeHands(BrokerUrl url) throws IOException {
        String key = Base64.getEncoder().encodeToString(randomBytes(16));
        String request = String.join(
                "\r\n",
                "GET " + url.path() + " HTTP/1.1",
                "Host: " + url.host() + ":" + url.port(),
                "Upgrade: websocket",
                "Connection: Upgrade",
                "Sec-WebSocket-Key: " + key,
                "Sec-WebSocket-Protocol: mqtt",
                "Sec-WebSocket-Version: 13",
                "\r\n");
        out.write(request.getBytes(StandardCharsets.US_ASCII));
        StringBuilder answer = new StringBuilder();
        while (answer.indexOf("\r\n\r\n", answer.length() - 4) < 0 && answer.length() < MAX_HEADER_BYTES) {
            answer.append((char) in.readUnsignedByte());
        }
        String status = answer.toString().lines().findFirst().orElse("");
        if (!status.startsWith("HTTP/1.1 101") || answer.indexOf(acceptance(key)) < 0) {
            throw new LinkException("the server answered " + Text.quote(status)
                    + " and opened no WebSocket; check the url's port and path");
        }
    }

    private synchronized void send(int opcode, byte[] data, int offset, int length) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(length + 14).put((byte) (FINAL | opcode));
        if (length <= MAX_SHORT_LENGTH) {
            frame.put((byte) (MASKED | length));
        } else if (length <= 0xFFFF) {
            frame.put((byte) (MASKED | TWO_BYTE_LENGTH)).putShort((short) length);
        } else {
            frame.put((byte) (MASKED | EIGHT_BYTE_LENGTH)).putLong(length);
        }
        byte[] mask = randomBytes(4);
        frame.put(mask);
        for (int i = 0; i < length; i++) {
            frame.put((byte) (data[offset + i] ^ mask[i & 3]));
        }
        out.write(frame.array(), 0, frame.position());
    }

    private byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private final class Input extends BlockInputStream {
        private long leftInFrame;

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            while (leftInFrame == 0 && length > 0) {
                leftInFrame = nextFrame();
            }
            int count = in.read(into, offset, (int) Math.min(length, leftInFrame));
            leftInFrame -= Math.max(count, 0);
            return count;
        }

        /** Reads a data frame's header, or deals with a whole control frame; returns how much data follows. */
        private long nextFrame() throws IOException {
            int opcode = in.readUnsignedByte() & 0x0F;
            int code = in.readUnsignedByte();
            long length = switch (code) {
                case TWO_BYTE_LENGTH -> in.readUnsignedShort();
                case EIGHT_BYTE_LENGTH -> in.readLong();
                default -> code;
            };
            if ((code & MASKED) != 0 || length < 0 || (opcode >= CLOSE && length > MAX_SHORT_LENGTH)) {
                throw new LinkException("the server sent a malformed WebSocket frame");
            }
            if (opcode < CLOSE) {
                return length;
            }
            byte[] content = in.readNBytes((int) length);
            if (opcode == CLOSE) {
                throw new EOFException();
            }
            if (opcode == PING) {
                send(PONG, content, 0, content.length);
            }
            return 0;
        }
    }

    private final class Output extends BlockOutputStream {
        @Override
        public void write(byte[] data, int offset, int length) throws IOException {
            send(BINARY, data, offset, length);
        }
    }
}
