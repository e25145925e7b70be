package io.backlight.itests.system.update;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.PacketProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command line's way to the broker. It can keep a transfer from ending before a test has disturbed it. */
final class SenderLink implements AutoCloseable {
    private static final Pattern OFFSET = Pattern.compile("\"offset\":(\\d+)");

    private final PacketProxy proxy;
    private volatile long lastOffset = Long.MAX_VALUE;

    SenderLink(int brokerPort) {
        ServerSocket listener =
                Sandbox.io(() -> new ServerSocket(Sandbox.freePort(), 50, InetAddress.getLoopbackAddress()));
        proxy = new PacketProxy(listener, brokerPort, link -> new PacketProxy.Interceptor() {
            @Override
            public void fromClient(byte[] packet) throws IOException {
                Matcher piece = OFFSET.matcher(new String(packet, StandardCharsets.ISO_8859_1));
                if (piece.find() && Long.parseLong(piece.group(1)) > lastOffset) {
                    link.cut();
                } else {
                    link.toBroker(packet);
                }
            }

            @Override
            public void fromBroker(byte[] packet) throws IOException {
                link.toClient(packet);
            }
        });
    }

    String url() {
        return "tcp://" + Sandbox.LOOPBACK + ":" + proxy.port();
    }

    /** From now on, a piece that begins further on cuts its connection. */
    void passPiecesUpTo(long offset) {
        lastOffset = offset;
    }

    void passAllPieces() {
        lastOffset = Long.MAX_VALUE;
    }

    void cut() {
        proxy.cut();
    }

    @Override
    public void close() {
        proxy.close();
    }
}
