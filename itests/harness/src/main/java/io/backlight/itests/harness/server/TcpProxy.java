package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Sandbox;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A link to a loopback port that a test can cut, refuse or make lose what crosses it. */
public final class TcpProxy implements AutoCloseable {
    private final int targetPort;
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicInteger accepted = new AtomicInteger();
    private volatile Mode mode = Mode.OPEN;

    /** What becomes of traffic. Bytes that were lost break a connection for good, so {@link #cut} it afterwards. */
    public enum Mode {
        OPEN,
        /** New connections are closed at once. */
        REFUSE,
        /** The target hears the client, but its answers are lost. */
        LOSE_ANSWERS,
        /** The client hears the target, but what it sends is lost. */
        LOSE_SENT,
        /** Connections are accepted, and nothing crosses. */
        LOSE_ALL
    }

    public TcpProxy(int targetPort) {
        this.targetPort = targetPort;
        listener = Sandbox.io(() -> new ServerSocket(Sandbox.freePort(), 50, InetAddress.getLoopbackAddress()));
        spawn(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public String url() {
        return "tcp://" + Sandbox.LOOPBACK + ":" + port();
    }

    /** How many connections have come so far. */
    public int accepted() {
        return accepted.get();
    }

    public void set(Mode next) {
        mode = next;
    }

    /** Closes the present connections. */
    public void cut() {
        sockets.forEach(this::drop);
    }

    @Override
    public void close() {
        drop(listener);
        cut();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                join(listener.accept());
            } catch (IOException e) {
                System.out.println("proxy| " + e.getMessage());
            }
        }
    }

    private void join(Socket client) throws IOException {
        sockets.add(client);
        accepted.incrementAndGet();
        if (mode == Mode.REFUSE) {
            drop(client);
            return;
        }
        try {
            Socket target = new Socket(InetAddress.getLoopbackAddress(), targetPort);
            sockets.add(target);
            spawn(() -> pump(client, target, EnumSet.of(Mode.LOSE_ALL, Mode.LOSE_SENT)));
            spawn(() -> pump(target, client, EnumSet.of(Mode.LOSE_ALL, Mode.LOSE_ANSWERS)));
        } catch (IOException e) {
            drop(client);
            throw e;
        }
    }

    private void pump(Socket from, Socket to, Set<Mode> losing) {
        byte[] buffer = new byte[16_384];
        try {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                if (!losing.contains(mode)) {
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        } catch (IOException e) {
            System.out.println("proxy| " + e.getMessage());
        } finally {
            drop(from);
            drop(to);
        }
    }

    private void drop(Closeable socket) {
        sockets.removeIf(socket::equals);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void spawn(Runnable work) {
        Thread thread = new Thread(work, "proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
