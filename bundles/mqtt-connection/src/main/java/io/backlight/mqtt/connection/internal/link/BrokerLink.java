package io.backlight.mqtt.connection.internal.link;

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
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import io.backlight.mqtt.connection.internal.transport.SocketTransport;
import io.backlight.mqtt.connection.internal.wire.OutgoingPackets;
import io.backlight.mqtt.connection.internal.wire.PacketExchange;
import io.backlight.mqtt.connection.internal.wire.PacketReader;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One attempt to connect and, if that succeeds, the connection until it ends. Thread-safe. */
public final class BrokerLink {
    private static final Log LOG = Log.of(BrokerLink.class);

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
    private final String clientId;
    private final SocketTransport transport;
    private final PacketExchange packets;
    private final Outbox outbox;
    private final SubscriptionRequests subscriber;
    private final AtomicBoolean decided = new AtomicBoolean();
    private final CompletableFuture<Boolean> cameUp = new CompletableFuture<>();
    private final CompletableFuture<Throwable> end = new CompletableFuture<>();
    private volatile @Nullable Credentials credentials;
    private volatile boolean endedOverARefusal;
    private volatile boolean sharedSubscriptions;

    public BrokerLink(BrokerSettings settings, ServerState server, String clientId, Lane lane, Owner owner) {
        this.settings = settings;
        this.server = server;
        this.lane = lane;
        this.owner = owner;
        this.clientId = clientId;
        transport = new SocketTransport(server.url(), settings);
        packets = new PacketExchange(settings, lane, new Answers());
        outbox = new Outbox(packets, lane, settings, server.topics());
        subscriber = new SubscriptionRequests(packets, lane, settings, server.filters());
    }

    /** Starts the attempt. Whatever goes wrong, the owner hears of it as the end. */
    public void connect(Duration sessionExpiry, CredentialSource source) {
        Lane.Timer deadline =
                lane.schedule(Lane.Priority.COMMAND, settings.connectTimeout().toNanos(), this::giveUp);
        var unused = cameUp.thenRun(deadline::cancel);
        Thread reader = new Thread(() -> run(sessionExpiry, source), "backlight-read-" + settings.name());
        reader.setDaemon(true);
        reader.start();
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

    /** Whether the broker ended it over a message that is now known, and which the next link will not send. */
    public boolean endedOverARefusal() {
        return endedOverARefusal;
    }

    /** Sends DISCONNECT; completes when the link has ended. */
    public CompletableFuture<?> disconnect(int reasonCode) {
        packets.disconnect(reasonCode);
        return end;
    }

    /** Cuts the link; its threads then end by themselves. Only the first cause counts. */
    public void end(Throwable cause) {
        if (!end.complete(cause)) {
            return;
        }
        transport.close();
        packets.close();
        BrokerAnswer ending = LinkDiagnosis.isHangUp(cause) ? BrokerAnswer.HANG_UP : LinkException.answerOf(cause);
        if (ending.isFailure()) {
            endedOverARefusal =
                    outbox.barRefused(ending) || (!subscriber.blame(ending) && outbox.blameInFlight(ending));
        }
        outbox.close();
        subscriber.close();
        if (!decided.getAndSet(true)) {
            cameUp.complete(false);
        }
        var unused = cameUp.thenAccept(wasUp -> owner.ended(this, wasUp, cause));
    }

    private void run(Duration sessionExpiry, CredentialSource source) {
        try {
            Credentials offered = source.read();
            credentials = offered;
            var unused = cameUp.thenAccept(up -> {
                if (up) {
                    source.accepted(offered);
                }
            });
            SocketTransport.Streams streams = transport.open(offered);
            byte[] connect = OutgoingPackets.connect(
                    clientId,
                    settings.keepAliveSeconds(),
                    sessionExpiry,
                    owner.will(),
                    settings.login().username(),
                    offered.password());
            new PacketTrace(settings.name())
                    .sent(() -> "CONNECT to " + server.url() + " as " + clientId + " keepAlive="
                            + settings.keepAliveSeconds() + " sessionExpiry=" + sessionExpiry.toSeconds());
            packets.run(streams, connect, owner.maxPayloadBytes());
        } catch (IOException | RuntimeException | Error e) {
            // Whatever ends the reading must end the link, which would otherwise be up and deaf.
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

    private void announce() {
        if (!decided.getAndSet(true)) {
            try {
                owner.up(this);
            } finally {
                cameUp.complete(true);
            }
        }
    }

    private final class Answers implements PacketExchange.Observer {
        @Override
        public void accepted(BrokerLimits limits) {
            LOG.debug(() -> settings.name() + ": " + server.url() + " grants " + limits);
            sharedSubscriptions = limits.sharedSubscriptions();
            outbox.open(limits);
            announce();
        }

        @Override
        public void acknowledged(int packetId, BrokerAnswer answer) {
            outbox.acknowledged(packetId, answer);
        }

        @Override
        public void received(Received message) {
            boolean unreadable = message.topic().equals(PacketReader.UNREADABLE) && !owner.takesUnreadable();
            if (unreadable) {
                LOG.warn(settings.name() + ": dropped a message whose topic or properties cannot be decoded;"
                        + " keep them to printable text, and Correlation Data under 32 KiB");
            }
            boolean taken = !end.isDone() && (unreadable || owner.received(message));
            if (taken && message.packetId() != 0) {
                outbox.acknowledgeWhenRoomy(message.packetId());
            }
        }

        @Override
        public void filtersAnswered(int packetId, List<BrokerAnswer> answers) {
            subscriber.acknowledged(packetId, answers);
        }

        @Override
        public void ended(Throwable cause) {
            end(cause);
        }
    }
}
