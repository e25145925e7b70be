package io.backlight.itests.harness.server;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;

/** Stands before a broker on loopback, and lets a test pass, drop or answer each MQTT packet. */
public final class PacketProxy implements AutoCloseable {
    private final ServerSocket listener;
    private final int brokerPort;
    private final Function<Link, Interceptor> interceptors;
    private final Set<Link> links = ConcurrentHashMap.newKeySet();

    /** Decides for one link. Each direction has a thread, and only what is sent through the link goes on. */
    public interface Interceptor {
        void fromClient(byte[] packet) throws Exception;

        void fromBroker(byte[] packet) throws Exception;
    }

    /** One client's connection, and the one that was made to the broker for it. */
    public static final class Link {
        private final Socket client;
        private final Socket broker = new Socket();

        private Link(Socket client) {
            this.client = client;
        }

        public void toClient(byte[] packet) throws IOException {
            write(client, packet);
        }

        public void toBroker(byte[] packet) throws IOException {
            write(broker, packet);
        }

        /** Answers a publish with PUBACK 0x97, as EMQX does under its rate limit. */
        public void refuseForQuota(int packetId) throws IOException {
            toClient(new byte[] {0x40, 3, (byte) (packetId >> 8), (byte) packetId, (byte) 0x97});
        }

        public void cut() {
            closeQuietly(broker);
            closeQuietly(client);
        }

        private static void write(Socket to, byte[] packet) throws IOException {
            synchronized (to) {
                to.getOutputStream().write(packet);
            }
        }
    }

    private interface PacketSink {
        void accept(byte[] packet) throws Exception;
    }

    /** The listener is bound already. If it speaks TLS, that ends here. */
    public PacketProxy(ServerSocket listener, int brokerPort, Function<Link, Interceptor> interceptors) {
        this.listener = listener;
        this.brokerPort = brokerPort;
        this.interceptors = interceptors;
        spawn(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Closes the present connections. */
    public void cut() {
        links.forEach(Link::cut);
    }

    @Override
    public void close() {
        closeQuietly(listener);
        cut();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                join(new Link(listener.accept()));
            } catch (IOException e) {
                System.out.println("proxy| " + e.getMessage());
            }
        }
    }

    private void join(Link link) throws IOException {
        try {
            link.broker.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), brokerPort));
            link.broker.setTcpNoDelay(true);
            link.client.setTcpNoDelay(true);
        } catch (IOException e) {
            link.cut();
            throw e;
        }
        links.add(link);
        Interceptor interceptor = interceptors.apply(link);
        spawn(() -> relay(link, link.client, interceptor::fromClient));
        spawn(() -> relay(link, link.broker, interceptor::fromBroker));
    }

    private void relay(Link link, Socket from, PacketSink sink) {
        try {
            DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
            while (true) {
                sink.accept(read(in));
            }
        } catch (Exception e) {
            System.out.println("proxy| a link ends: " + e);
        } finally {
            links.remove(link);
            link.cut();
        }
    }

    private static byte[] read(DataInputStream in) throws IOException {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.write(in.readByte());
        byte[] body = new byte[MqttDataTypes.readVariableByteInteger(in).getValue()];
        in.readFully(body);
        packet.writeBytes(MqttDataTypes.encodeVariableByteInteger(body.length));
        packet.writeBytes(body);
        return packet.toByteArray();
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            System.out.println("proxy| " + e.getMessage());
        }
    }

    private static void spawn(Runnable work) {
        Thread thread = new Thread(work, "packet proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
