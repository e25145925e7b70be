package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.PacketProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.eclipse.paho.mqttv5.common.packet.MqttSubAck;
import org.eclipse.paho.mqttv5.common.packet.MqttSubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttUnsubAck;
import org.eclipse.paho.mqttv5.common.packet.MqttUnsubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;

/** Ends TLS before a Mosquitto, and on request says no to the gateway's bridge in ways that Mosquitto cannot. */
final class BrokerFront implements AutoCloseable {
    private static final byte[] SERVER_UNAVAILABLE = {0x20, 3, 0, (byte) 0x88, 0};
    private static final int QUOTA_EXCEEDED = 0x97;
    private static final String BRIDGE = "backlight:chaos";

    private final PacketProxy proxy;
    private final Set<String> tried = ConcurrentHashMap.newKeySet();
    private final Set<String> ungranted = ConcurrentHashMap.newKeySet();
    private final AtomicInteger refusedEvents = new AtomicInteger();
    private volatile boolean swallows;
    private volatile boolean admits;
    private volatile Refusal refusal = Refusal.NONE;

    enum Refusal {
        NONE,
        /** Each event, and each retained topic, gets PUBACK 0x97 at its first try. */
        PUBLISHES,
        /** Each filter gets SUBACK 0x97 at its first try, and is taken out of the session. */
        SUBSCRIPTIONS,
        /** From the next event until the link ends, the broker gets no publish. Pings are answered. */
        SWALLOW_PUBLISHES,
        /** From the next event until the link ends, the broker's PUBACKs are lost. */
        SWALLOW_ACKNOWLEDGEMENTS
    }

    BrokerFront(SSLContext tls, int brokerPort) {
        ServerSocket listener = Sandbox.io(() -> tls.getServerSocketFactory()
                .createServerSocket(Sandbox.freePort(), 50, InetAddress.getLoopbackAddress()));
        proxy = new PacketProxy(listener, brokerPort, Session::new);
    }

    String url() {
        return "ssl://" + Sandbox.LOOPBACK + ":" + proxy.port();
    }

    /** The side connection, by which the gateway corrects its status at a broker that it has left, is always let in. */
    void admit(boolean admit) {
        admits = admit;
    }

    void cut() {
        proxy.cut();
    }

    void refuse(Refusal next) {
        tried.clear();
        refusal = next;
    }

    /** How many times an event was refused, swallowed or left unacknowledged. */
    int refusedEvents() {
        return refusedEvents.get();
    }

    /** False from when a link begins to swallow until the bridge has made another. */
    boolean hasSoundLink() {
        return !swallows;
    }

    /** Whether filters were refused, and each has been asked for again. */
    boolean hasGrantedAllAfterRefusing() {
        return !tried.isEmpty() && ungranted.isEmpty();
    }

    @Override
    public void close() {
        proxy.close();
    }

    private final class Session implements PacketProxy.Interceptor {
        private final PacketProxy.Link link;
        private final Set<Integer> refusedSubscribes = ConcurrentHashMap.newKeySet();
        private boolean isBridge;
        private volatile Refusal swallowing = Refusal.NONE;

        Session(PacketProxy.Link link) {
            this.link = link;
        }

        @Override
        public void fromClient(byte[] packet) throws IOException, MqttException {
            int type = typeOf(packet);
            if (type == MqttWireMessage.MESSAGE_TYPE_CONNECT) {
                connect(packet);
            } else if (isBridge && type == MqttWireMessage.MESSAGE_TYPE_PUBLISH) {
                publish(packet, (MqttPublish) MqttWireMessage.createWireMessage(packet));
            } else if (isBridge && type == MqttWireMessage.MESSAGE_TYPE_SUBSCRIBE) {
                subscribe(packet, (MqttSubscribe) MqttWireMessage.createWireMessage(packet));
            } else {
                link.toBroker(packet);
            }
        }

        @Override
        public void fromBroker(byte[] packet) throws IOException, MqttException {
            int type = typeOf(packet);
            if (type == MqttWireMessage.MESSAGE_TYPE_UNSUBACK
                    && MqttWireMessage.createWireMessage(packet) instanceof MqttUnsubAck answer
                    && refusedSubscribes.remove(answer.getMessageId())) {
                int[] codes = answer.getReturnCodes().clone();
                Arrays.fill(codes, QUOTA_EXCEEDED);
                link.toClient(encode(new MqttSubAck(codes, new MqttProperties()), answer.getMessageId()));
            } else if (type != MqttWireMessage.MESSAGE_TYPE_PUBACK || swallowing != Refusal.SWALLOW_ACKNOWLEDGEMENTS) {
                link.toClient(packet);
            }
        }

        private void connect(byte[] packet) throws IOException, MqttException {
            String id = ((MqttConnect) MqttWireMessage.createWireMessage(packet)).getClientId();
            if (admits || id.endsWith("-side")) {
                isBridge = id.equals(BRIDGE);
                swallows = swallows && !isBridge;
                link.toBroker(packet);
            } else {
                link.toClient(SERVER_UNAVAILABLE);
                link.cut();
            }
        }

        private void publish(byte[] packet, MqttPublish publish) throws IOException {
            boolean isEvent = publish.getTopicName().endsWith("/events");
            Refusal now = refusal;
            if (isEvent && (now == Refusal.SWALLOW_PUBLISHES || now == Refusal.SWALLOW_ACKNOWLEDGEMENTS)) {
                swallowing = now;
                swallows = true;
                refusal = Refusal.NONE;
                refusedEvents.incrementAndGet();
            }
            String subject =
                    isEvent ? new String(publish.getPayload(), StandardCharsets.UTF_8) : publish.getTopicName();
            if (now == Refusal.PUBLISHES && (isEvent || publish.getMessage().isRetained()) && tried.add(subject)) {
                refusedEvents.addAndGet(isEvent ? 1 : 0);
                link.refuseForQuota(publish.getMessageId());
            } else if (swallowing != Refusal.SWALLOW_PUBLISHES) {
                link.toBroker(packet);
            }
        }

        private void subscribe(byte[] packet, MqttSubscribe subscribe) throws IOException, MqttException {
            List<String> filters = Stream.of(subscribe.getSubscriptions())
                    .map(MqttSubscription::getTopic)
                    .toList();
            if (refusal == Refusal.SUBSCRIPTIONS && !tried.containsAll(filters)) {
                ungranted.addAll(filters);
                tried.addAll(filters);
                refusedSubscribes.add(subscribe.getMessageId());
                MqttUnsubscribe instead = new MqttUnsubscribe(filters.toArray(String[]::new), new MqttProperties());
                link.toBroker(encode(instead, subscribe.getMessageId()));
            } else {
                link.toBroker(packet);
                filters.forEach(ungranted::remove);
            }
        }
    }

    private static int typeOf(byte[] packet) {
        return (packet[0] & 0xFF) >> 4;
    }

    private static byte[] encode(MqttWireMessage message, int packetId) throws MqttException {
        message.setMessageId(packetId);
        return message.serialize();
    }
}
