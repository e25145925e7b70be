package io.backlight.mqtt.connection.internal.wire;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.flow.Outbox;
import io.backlight.mqtt.connection.internal.flow.SubscriptionRequests;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import io.backlight.mqtt.connection.internal.transport.BlockInputStream;
import io.backlight.mqtt.connection.internal.transport.SocketTransport;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;
import org.jspecify.annotations.Nullable;

/** The packets of one link, in both directions. Thread-safe. */
public final class PacketExchange implements Outbox.Wire, SubscriptionRequests.Wire {
    private static final Duration TIME_FOR_THE_REASON = Duration.ofSeconds(1);

    /** Called with no lock held, and but for {@link #ended} on the reading thread. */
    public interface Observer {
        void accepted(BrokerLimits limits);

        /** One with a packet id stays the broker's until it is acknowledged. */
        void received(Received message);

        void acknowledged(int packetId, BrokerAnswer answer);

        void filtersAnswered(int packetId, List<BrokerAnswer> answers);

        /** The link cannot go on. May come more than once. */
        void ended(Throwable cause);
    }

    private final BrokerSettings settings;
    private final Observer observer;
    private final PacketTrace trace;
    private final KeepAlive keepAlive;
    private final PacketWriter writer;
    private final PacketIds ids = new PacketIds();

    /** Only QoS 1 is asked for, but a session may hold a subscription that another program made. */
    private final Set<Integer> receivedAtQos2 = new HashSet<>();

    private volatile @Nullable Thread reader;
    private volatile boolean accepted;
    private volatile long pingPosition;

    public PacketExchange(BrokerSettings settings, Lane lane, Observer observer) {
        this.settings = settings;
        this.observer = observer;
        trace = new PacketTrace(settings.name());
        keepAlive = new KeepAlive(
                lane, this::ping, () -> end("the broker did not answer within the keep-alive time; check the network"));
        // The reader is about to fail too, and may first get the broker's reason.
        writer = new PacketWriter(
                keepAlive::written,
                cause -> lane.schedule(Lane.Priority.POLL, TIME_FOR_THE_REASON.toNanos(), () -> observer.ended(cause)));
    }

    /** Sends the CONNECT, and reads on the caller's thread until the link ends, which it throws. */
    public void run(SocketTransport.Streams streams, byte[] connect, int maxPayloadBytes) throws IOException {
        reader = Thread.currentThread();
        writer.start(streams.out(), "backlight-write-" + settings.name());
        writer.queue(connect, null);
        PacketReader packets = new PacketReader(
                new BufferedInputStream(new FlushingInput(streams.in())),
                settings.keepAliveSeconds(),
                new Arrivals(),
                maxPayloadBytes,
                trace);
        while (true) {
            packets.readOne();
        }
    }

    /** Sends what is queued and DISCONNECT, and then ends the link. */
    public void disconnect(int reasonCode) {
        try {
            requireAccepted();
            trace.sent(() -> "DISCONNECT " + Text.hex(reasonCode));
            synchronized (this) {
                writer.queue(OutgoingPackets.disconnect(reasonCode), () -> end("closed"));
                writer.close();
            }
        } catch (IOException e) {
            observer.ended(e);
        }
    }

    /** Its threads end once the streams are closed too. */
    public void close() {
        keepAlive.stop();
        writer.close();
    }

    @Override
    public synchronized int send(Message message, IntConsumer onWritten) throws IOException {
        int packetId = ids.next();
        Runnable sequel = message.qos() > 0
                ? null
                : () -> {
                    free(packetId);
                    onWritten.accept(packetId);
                };
        ids.use(packetId, writer.queue(OutgoingPackets.publish(message, packetId), sequel));
        if (trace.isOn()) {
            trace.sent(() -> PacketTrace.publish(
                    message.topic(), packetId, message.qos(), message.retain(), message.payload().length));
        }
        return packetId;
    }

    @Override
    public synchronized void acknowledge(int packetId) {
        boolean atQos2 = !receivedAtQos2.isEmpty() && receivedAtQos2.remove(packetId);
        if (trace.isOn()) {
            trace.sent(() -> (atQos2 ? "PUBREC id=" : "PUBACK id=") + packetId);
        }
        answer(atQos2 ? MqttWireMessage.MESSAGE_TYPE_PUBREC : MqttWireMessage.MESSAGE_TYPE_PUBACK, packetId);
    }

    /** The reading thread flushes when it has run out of input, so that what a burst brings about goes in one write. */
    @Override
    public void flush() {
        if (!Thread.currentThread().equals(reader)) {
            writer.flush();
        }
    }

    @Override
    public synchronized int subscribe(List<String> filters, boolean retained) throws IOException {
        int packetId = ids.next();
        request(packetId, OutgoingPackets.subscribe(filters, retained, packetId));
        trace.sent(() -> "SUBSCRIBE id=" + packetId + " " + filters);
        return packetId;
    }

    @Override
    public synchronized int unsubscribe(List<String> filters) throws IOException {
        int packetId = ids.next();
        request(packetId, OutgoingPackets.unsubscribe(filters, packetId));
        trace.sent(() -> "UNSUBSCRIBE id=" + packetId + " " + filters);
        return packetId;
    }

    @Override
    public void stalled(String topic) {
        end("the broker did not acknowledge a message to " + Text.quote(topic) + " within "
                + settings.answerTimeout().toSeconds() + " s; see its log");
    }

    @Override
    public void unanswered() {
        end("the broker does not answer requests to subscribe; see its log");
    }

    private void request(int packetId, byte[] packet) throws IOException {
        requireAccepted();
        ids.use(packetId, writer.queue(packet, null));
        writer.flushOnOwnThread();
    }

    private synchronized void answer(int type, int packetId) {
        try {
            writer.queue(OutgoingPackets.acknowledgement(type, packetId), null);
        } catch (IOException linkDown) {
            // The broker asks again on the next link.
        }
    }

    private synchronized void ping() {
        try {
            trace.sent(() -> "PINGREQ");
            pingPosition = writer.queue(OutgoingPackets.ping(), null);
            writer.flushOnOwnThread();
        } catch (IOException linkDown) {
            // Its end is on the way.
        }
    }

    private synchronized long free(int packetId) {
        return ids.free(packetId);
    }

    private void requireAccepted() throws IOException {
        if (!accepted) {
            throw new LinkException("closed before the broker had answered");
        }
    }

    private void end(String why) {
        observer.ended(new LinkException(why));
    }

    private final class FlushingInput extends BlockInputStream {
        private final InputStream below;

        FlushingInput(InputStream below) {
            this.below = below;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            writer.flushAll();
            int count = below.read(into, offset, length);
            keepAlive.read();
            return count;
        }
    }

    private final class Arrivals implements PacketReader.Handler {
        @Override
        public void accepted(BrokerLimits limits) {
            accepted = true;
            keepAlive.start(Duration.ofSeconds(limits.keepAliveSeconds()));
            observer.accepted(limits);
        }

        @Override
        public void received(Received message, int qos) {
            if (qos == 2) {
                synchronized (PacketExchange.this) {
                    receivedAtQos2.add(message.packetId());
                }
            }
            observer.received(message);
        }

        @Override
        public void acknowledged(int packetId, BrokerAnswer answer) {
            writer.confirm(free(packetId));
            observer.acknowledged(packetId, answer);
        }

        @Override
        public void filtersAnswered(int packetId, List<BrokerAnswer> answers) {
            writer.confirm(free(packetId));
            observer.filtersAnswered(packetId, answers);
        }

        @Override
        public void released(int packetId) {
            answer(MqttWireMessage.MESSAGE_TYPE_PUBCOMP, packetId);
        }

        @Override
        public void pingAnswered() {
            writer.confirm(pingPosition);
        }
    }
}
