package io.backlight.mqtt.connection.internal.link;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.config.CredentialSource;
import io.backlight.mqtt.connection.internal.credentials.Credentials;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.mqtt.connection.internal.flow.Outbox;
import io.backlight.mqtt.connection.internal.flow.SubscriptionRequests;
import io.backlight.mqtt.connection.internal.paho.InboundFilter;
import io.backlight.mqtt.connection.internal.paho.PahoClient;
import io.backlight.mqtt.connection.internal.paho.PahoNetwork;
import io.backlight.mqtt.connection.internal.paho.PahoWire;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import io.backlight.mqtt.connection.internal.transport.SocketTransport;
import io.backlight.support.log.Log;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.jspecify.annotations.Nullable;

/** One attempt to connect and, if that succeeds, the connection until it ends. Thread-safe. */
public final class BrokerLink {
    private static final Log LOG = Log.of(BrokerLink.class);

    /** Large, as a broker queues only so much for a client beyond this, and drops the rest of a burst. */
    private static final int RECEIVE_MAXIMUM = 10_000;

    /** Called with no lock held. {@link #ended} comes once, and never while {@link #up} runs. */
    public interface Owner {
        /** Asked once the server has been reached; null for none. */
        @Nullable
        Message will();

        void up(BrokerLink link);

        /** Returns whether the message was taken; if not, it stays the broker's. */
        boolean received(Received message);

        void ended(BrokerLink link, boolean wasUp, Throwable cause);

        /** Whether it wants a stand-in, with a topic that matches no filter, for a message that cannot be decoded. */
        default boolean takesUnreadable() {
            return false;
        }

        /** Payloads are cut off one byte past this. */
        default int maxPayloadBytes() {
            return Received.MAX_PAYLOAD_BYTES;
        }
    }

    private final BrokerSettings settings;
    private final ServerState server;
    private final Lane lane;
    private final Owner owner;
    private final PacketTrace trace;
    private final SocketTransport transport;
    private final PahoNetwork network;
    private final PahoClient client;
    private final Outbox outbox;
    private final SubscriptionRequests subscriber;
    private final Queue<Boolean> dupFlags = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean decided = new AtomicBoolean();
    private final CompletableFuture<Boolean> cameUp = new CompletableFuture<>();
    private final CompletableFuture<Throwable> end = new CompletableFuture<>();
    private volatile @Nullable Credentials credentials;
    private volatile boolean endedOverARefusal;
    private volatile boolean sharedSubscriptions;

    public BrokerLink(BrokerSettings settings, ServerState server, String clientId, Lane lane, Owner owner)
            throws MqttException {
        this.settings = settings;
        this.server = server;
        this.lane = lane;
        this.owner = owner;
        trace = new PacketTrace(settings.name());
        transport = new SocketTransport(server.url(), settings);
        network = new PahoNetwork(transport::close, lane, () -> trace.sent(() -> "PINGREQ"), this::end);
        client = new PahoClient(clientId, network);
        client.setCallback(new Callback());
        PahoWire wire = new PahoWire(client, trace, settings.answerTimeout(), this::end);
        outbox = new Outbox(wire, lane, settings, server.topics());
        subscriber = new SubscriptionRequests(wire, lane, settings, server.filters());
    }

    /** Starts the attempt. Whatever goes wrong, the owner hears of it as the end. */
    public void connect(Duration sessionExpiry, CredentialSource source) {
        Lane.Timer deadline =
                lane.schedule(Lane.Priority.COMMAND, settings.connectTimeout().toNanos(), this::giveUp);
        var unused = cameUp.thenRun(deadline::cancel);
        Thread opener = new Thread(() -> open(sessionExpiry, source), "backlight-connect-" + settings.name());
        opener.setDaemon(true);
        opener.start();
    }

    public BrokerUrl url() {
        return server.url();
    }

    public Outbox outbox() {
        return outbox;
    }

    public SubscriptionRequests subscriber() {
        return subscriber;
    }

    public boolean hasSharedSubscriptions() {
        return sharedSubscriptions;
    }

    public Optional<String> identityObjection() {
        return Optional.ofNullable(credentials).flatMap(Credentials::identityObjection);
    }

    /** Whether the broker ended it over a message that it had named, which the next link will not send. */
    public boolean endedOverARefusal() {
        return endedOverARefusal;
    }

    /** Sends DISCONNECT; completes when the link has ended. */
    public CompletableFuture<?> disconnect(int reasonCode) {
        try {
            trace.sent(() -> "DISCONNECT " + Text.hex(reasonCode));
            client.sendDisconnect(reasonCode);
        } catch (MqttException e) {
            end(e);
        }
        return end;
    }

    /** Cuts the link; Paho's threads then end by themselves. Only the first cause counts. */
    public void end(Throwable cause) {
        if (!end.complete(cause)) {
            return;
        }
        transport.close();
        BrokerAnswer ending = LinkException.answerOf(cause);
        if (ending.isFailure() || LinkDiagnosis.isHangUp(cause)) {
            endedOverARefusal = outbox.barRefused(ending);
            if (!endedOverARefusal && !subscriber.blame(ending)) {
                outbox.blameInFlight(ending);
            }
        }
        outbox.close();
        subscriber.close();
        if (!decided.getAndSet(true)) {
            cameUp.complete(false);
        }
        var unused = cameUp.thenAccept(wasUp -> owner.ended(this, wasUp, cause));
    }

    private void open(Duration sessionExpiry, CredentialSource source) {
        try {
            Credentials offered = source.read();
            credentials = offered;
            var unused = cameUp.thenAccept(up -> {
                if (up) {
                    source.accepted(offered);
                }
            });
            SocketTransport.Streams streams = transport.open(offered);
            network.use(
                    new InboundFilter(
                            streams.in(), settings.keepAliveSeconds(), new Answers(), owner.maxPayloadBytes(), trace),
                    streams.out());
            MqttConnectionOptions options = options(sessionExpiry, owner.will(), offered.password());
            trace.sent(() -> "CONNECT to " + server.url() + " as " + client.getClientId() + " keepAlive="
                    + settings.keepAliveSeconds() + " sessionExpiry=" + sessionExpiry.toSeconds());
            client.connect(options, null, PahoClient.listener(token -> announce(), this::end));
        } catch (IOException | MqttException | RuntimeException e) {
            end(e);
        } catch (NamedFile.Unusable e) {
            end(new LinkException(String.valueOf(e.getMessage())));
        }
    }

    private void giveUp() {
        end(new LinkException("no answer within " + settings.connectTimeout().toSeconds() + " s"
                + (settings.proxy() == null ? "" : " through the proxy " + settings.proxy())
                + "; check the network, and that the url's scheme fits its port"));
    }

    private MqttConnectionOptions options(Duration sessionExpiry, @Nullable Message will, byte[] secret) {
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setCleanStart(sessionExpiry.isZero());
        options.setSessionExpiryInterval(sessionExpiry.toSeconds());
        options.setKeepAliveInterval(settings.keepAliveSeconds());
        options.setReceiveMaximum(RECEIVE_MAXIMUM);
        if (will != null) {
            options.setWill(will.topic(), PahoClient.toPaho(will));
        }
        if (!settings.login().username().isEmpty()) {
            options.setUserName(settings.login().username());
        }
        if (secret.length > 0) {
            options.setPassword(secret);
        }
        return options;
    }

    private void announce() {
        if (!decided.getAndSet(true)) {
            try {
                owner.up(this);
            } finally {
                cameUp.complete(true);
            }
        }
    }

    private final class Answers implements InboundFilter.Observer {
        @Override
        public void accepted(BrokerLimits limits) {
            LOG.debug(() -> settings.name() + ": " + server.url() + " grants " + limits);
            sharedSubscriptions = limits.sharedSubscriptions();
            outbox.open(limits);
        }

        @Override
        public void acknowledged(int packetId, BrokerAnswer answer) {
            outbox.acknowledged(packetId, answer);
        }

        @Override
        public void delivering(boolean again) {
            dupFlags.add(again);
        }

        @Override
        public void filtersAnswered(int packetId, List<BrokerAnswer> answers) {
            subscriber.acknowledged(packetId, answers);
        }
    }

    private final class Callback implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            // Paho can hand over a waiting message before it reports the connection.
            announce();
            if (trace.isOn()) {
                trace.received(() -> PacketTrace.publish(
                        topic, message.getId(), message.getQos(), message.isRetained(), message.getPayload().length));
            }
            boolean again = message.getQos() == 1 && dupFlags.remove();
            boolean unreadable = topic.equals(InboundFilter.UNREADABLE) && !owner.takesUnreadable();
            if (unreadable) {
                LOG.warn(settings.name() + ": dropped a message whose topic or properties cannot be decoded;"
                        + " keep them to printable text, and Correlation Data under 32 KiB");
            }
            boolean taken = !end.isDone() && (unreadable || owner.received(PahoClient.fromPaho(topic, message, again)));
            if (taken && message.getQos() > 0) {
                outbox.acknowledgeWhenRoomy(message.getId());
            }
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {
            end(Objects.requireNonNullElseGet(response.getException(), EOFException::new));
        }

        @Override
        public void mqttErrorOccurred(MqttException exception) {
            end(exception);
        }

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean reconnect, String serverUri) {}

        @Override
        public void authPacketArrived(int reasonCode, MqttProperties properties) {}
    }
}
