package io.backlight.itests.archive;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.PacketProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.function.Predicate;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;

/** Stands before a broker, and answers some of a client's publishes itself with PUBACK 0x97. */
final class QuotaProxy implements AutoCloseable {
    private static final int PUBLISH_AT_QOS_1 = 0x32;
    private static final int TYPE_AND_QOS = 0xF6;

    private final PacketProxy proxy;

    /** {@code refuses} is given each publish as text. */
    QuotaProxy(int brokerPort, Predicate<String> refuses) {
        ServerSocket listener = Sandbox.io(() -> new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        proxy = new PacketProxy(listener, brokerPort, link -> new PacketProxy.Interceptor() {
            @Override
            public void fromClient(byte[] packet) throws IOException, MqttException {
                if ((packet[0] & TYPE_AND_QOS) == PUBLISH_AT_QOS_1
                        && refuses.test(new String(packet, StandardCharsets.ISO_8859_1))) {
                    link.refuseForQuota(
                            MqttWireMessage.createWireMessage(packet).getMessageId());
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

    @Override
    public void close() {
        proxy.close();
    }
}
