package io.backlight.mqtt.connection.internal.transport;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.config.HttpProxy;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

public final class TransportTargets implements TargetSet {
    private static final BrokerUrl URL = BrokerUrl.parse("ws://broker.invalid");
    private static final Pattern KEY = Pattern.compile("Sec-WebSocket-Key: (\\S+)");

    /** Stands for the answer to the client's key, which is random. */
    private static final String ACCEPT = "<accept>";

    private static final String UPGRADED =
            "HTTP/1.1 101 Switching Protocols\r\nSec-WebSocket-Accept: " + ACCEPT + "\r\n\r\n";

    @Override
    public List<FuzzTarget> targets(Path folder) {
        String frames =
                new String(FuzzTarget.hex("02020102 890107 007e000103 807f000000000000000104 8a00 8800"), ISO_8859_1);
        return List.of(
                FuzzTarget.of("websocket", 256 * FuzzTarget.KIB, LinkException.class, TransportTargets::webSocket)
                        .accepting((UPGRADED + frames).getBytes(ISO_8859_1))
                        .refusing("HTTP/1.1 404 Not Found\r\n\r\n"),
                FuzzTarget.of("proxy-answer", 256 * FuzzTarget.KIB, LinkException.class, TransportTargets::proxyAnswer)
                        .accepting("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.0 200 OK\r\nVia: a\r\n\r\n")
                        .refusing("HTTP/1.1 407 No\n\n"));
    }

    private static void webSocket(byte[] input) throws IOException {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        InputStream server = new BlockInputStream() {
            private InputStream answer;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (answer == null) {
                    String key = KEY.matcher(sent.toString(ISO_8859_1))
                            .results()
                            .findFirst()
                            .orElseThrow()
                            .group(1);
                    answer = new ByteArrayInputStream(new String(input, ISO_8859_1)
                            .replaceFirst(ACCEPT, WebSocket.acceptance(key))
                            .getBytes(ISO_8859_1));
                }
                return answer.read(into, offset, length);
            }
        };
        try {
            long passed = WebSocket.upgrade(new SocketTransport.Streams(server, sent), URL)
                    .in()
                    .transferTo(OutputStream.nullOutputStream());
            require(passed <= input.length, "no more comes out than went in");
        } catch (EOFException closed) {
            // Every input ends.
        }
    }

    private static void proxyAnswer(byte[] input) throws IOException {
        InputStream answer = new ByteArrayInputStream(input);
        try (Socket neverConnected = new Socket() {
            @Override
            public InputStream getInputStream() {
                return answer;
            }

            @Override
            public OutputStream getOutputStream() {
                return OutputStream.nullOutputStream();
            }
        }) {
            ProxyTunnel.open(neverConnected, HttpProxy.parse("http://proxy.invalid"), URL);
        }
    }
}
