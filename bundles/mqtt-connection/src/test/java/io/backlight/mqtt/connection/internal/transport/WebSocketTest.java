package io.backlight.mqtt.connection.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class WebSocketTest {
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();

    @Test
    void computesTheAcceptanceOfTheRfcsExample() {
        assertThat(WebSocket.acceptance("dGhlIHNhbXBsZSBub25jZQ==")).isEqualTo("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
    }

    @Test
    void joinsFragmentsAnswersPingsAndEndsAtClose() throws IOException {
        InputStream in = upgrade("101 Switching Protocols", "02020102" + "890107" + "807e000103" + "8800")
                .in();
        written.reset();

        assertThat(in.readNBytes(3)).containsExactly(1, 2, 3);

        byte[] pong = written.toByteArray();
        assertThat(pong).hasSize(7).startsWith(0x8A, 0x81);
        assertThat(pong[6] ^ pong[2]).isEqualTo(7);
        assertThatThrownBy(in::read).isInstanceOf(EOFException.class);
    }

    @Test
    void quotesAServerThatOpensNoWebSocket() {
        assertThatThrownBy(() -> upgrade("404 Not Found", "")).hasMessageContainingAll("404 Not Found", "path");
    }

    private SocketTransport.Streams upgrade(String status, String frames) throws IOException {
        InputStream server = new BlockInputStream() {
            private InputStream answer;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (answer == null) {
                    String key = written.toString(StandardCharsets.US_ASCII).replaceAll("(?s).*Key: (\\S+).*", "$1");
                    String header = "HTTP/1.1 " + status + "\r\nSec-WebSocket-Accept: " + WebSocket.acceptance(key);
                    answer = new SequenceInputStream(
                            new ByteArrayInputStream((header + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII)),
                            new ByteArrayInputStream(HexFormat.of().parseHex(frames)));
                }
                return answer.read(into, offset, length);
            }
        };
        return WebSocket.upgrade(new SocketTransport.Streams(server, written), BrokerUrl.parse("ws://host"));
    }
}
