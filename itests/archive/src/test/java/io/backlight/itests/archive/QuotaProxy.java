package io.backlight.itests.archive;

import io.backlight.itests.harness.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import org.eclipse.paho.mqttv5.common.packet.MqttDataTypes;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;

/**
 * Stands before a broker, and answers some of a client's publishes itself with PUBACK 0x97, as EMQX does under its rate
 * limit. It serves one link.
 */
final class QuotaProxy implements AutoCloseable {
    private static final int PUBLISH_AT_QOS_1 = 0x32;
    private static final int TYPE_AND_QOS = 0xF6;

    private final ServerSocket server = Sandbox.io(() -> new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));

    /** {@code refuses} is given each publish as text. */
    QuotaProxy(int brokerPort, Predicate<String> refuses) {
        inBackground(() -> {
            try (Socket client = server.accept();
                    Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort)) {
                inBackground(() -> {
                    while (true) {
                        write(client, read(broker));
                    }
                });
                while (true) {
                    byte[] packet = read(client);
                    if ((packet[0] & TYPE_AND_QOS) == PUBLISH_AT_QOS_1
                            && refuses.test(new String(packet, StandardCharsets.ISO_8859_1))) {
                        int id = MqttWireMessage.createWireMessage(packet).getMessageId();
                        write(client, new byte[] {0x40, 3, (byte) (id >> 8), (byte) id, (byte) 0x97});
                    } else {
                        write(broker, packet);
                    }
                }
            }
        });
    }

    String url() {
        return "tcp://" + Sandbox.LOOPBACK + ":" + server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private static byte[] read(Socket from) throws IOException {
        DataInputStream in = new DataInputStream(from.getInputStream());
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.write(in.readByte());
        int length = MqttDataTypes.readVariableByteInteger(in).getValue();
        packet.writeBytes(MqttDataTypes.encodeVariableByteInteger(length));
        packet.writeBytes(in.readNBytes(length));
        return packet.toByteArray();
    }

    private synchronized void write(Socket to, byte[] packet) throws IOException {
        to.getOutputStream().write(packet);
    }

    /** It ends with an exception when either side hangs up. */
    private static void inBackground(Callable<Void> relay) {
        Thread thread = new Thread(new FutureTask<>(relay), "quota proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
