package io.backlight.mqtt.connection.standalone;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.link.BrokerLink;
import io.backlight.mqtt.connection.internal.link.LinkDiagnosis;
import io.backlight.mqtt.connection.internal.link.ServerState;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.lane.ThreadLane;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One connection with no will, to the first server that takes it, which is not mended when lost.
 * The command line and the hub take it from this jar, outside any framework, and so reach brokers as a gateway does.
 */
public final class SingleConnection implements AutoCloseable {
    private final BrokerSettings settings;
    private final List<BrokerUrl> servers;
    private final BrokerAccess access;
    private final boolean leads;
    private final String clientId;
    private final Duration sessionExpiry;
    private final int maxPayloadBytes;
    private final Listener listener;
    private final ThreadLane lane;
    private final List<String> failures = new CopyOnWriteArrayList<>();
    private volatile BrokerLink link;
    private volatile boolean closed;

    /** No method may block. */
    public interface Listener {
        void connected();

        /** The message stays the broker's until {@code acknowledge} is run, which any thread may do, in order. */
        void received(Received message, Runnable acknowledge);

        /** Every server has failed, or the connection is lost. Comes once, and last. */
        void ended(String why);
    }

    /**
     * Starts to connect.
     *
     * @param leads whether it chooses the server for all connections with this access
     * @param sessionExpiry zero for a clean session
     * @param maxPayloadBytes a longer payload is cut off one byte past this
     */
    public SingleConnection(
            BrokerAccess access,
            boolean leads,
            String clientId,
            Duration sessionExpiry,
            int maxPayloadBytes,
            Listener listener) {
        settings = access.settings();
        servers = access.servers(leads);
        this.access = access;
        this.leads = leads;
        this.clientId = settings.clientId().isEmpty() ? clientId : settings.clientId();
        this.sessionExpiry = sessionExpiry;
        this.maxPayloadBytes = maxPayloadBytes;
        this.listener = listener;
        lane = ThreadLane.start("link");
        link = nextLink();
        link.connect(sessionExpiry, access.credentials());
    }

    public CompletableFuture<Delivery> publish(Message message) {
        return link.outbox().publish(message).thenApply(Receipt::delivery).toCompletableFuture();
    }

    /**
     * Completes with the broker's reason code for each filter, or with fewer if it fails to answer.
     *
     * @param retained whether the retained messages are wanted too
     */
    public CompletableFuture<List<Integer>> subscribe(List<String> filters, boolean retained) {
        return link.subscriber().subscribeForCodes(filters, retained);
    }

    /** Completes with whether the broker answered. */
    public CompletableFuture<Boolean> unsubscribe(List<String> filters) {
        return link.subscriber().unsubscribe(filters);
    }

    /** As the broker said when it accepted the connection. */
    public boolean hasSharedSubscriptions() {
        return link.hasSharedSubscriptions();
    }

    @Override
    public void close() {
        closed = true;
        link.disconnect(ReasonCodes.NORMAL_DISCONNECT)
                .copy()
                .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                .join();
        link.end(new LinkException("closed"));
        lane.close();
    }

    private BrokerLink nextLink() {
        ServerState server = ServerState.of(servers.get(failures.size()), lane);
        return new BrokerLink(settings, server, clientId, lane, new Owner());
    }

    private final class Owner implements BrokerLink.Owner {
        @Override
        public @Nullable Message will() {
            return null;
        }

        @Override
        public void up(BrokerLink connected) {
            access.up(connected, leads);
            listener.connected();
        }

        @Override
        public boolean received(Received message) {
            int packetId = message.packetId();
            listener.received(
                    message, packetId == 0 ? () -> {} : () -> link.outbox().acknowledgeWhenRoomy(packetId));
            return false;
        }

        @Override
        public boolean takesUnreadable() {
            return true;
        }

        @Override
        public void ended(BrokerLink last, boolean wasUp, Throwable cause) {
            access.ended(last);
            String why = last.url() + ": " + LinkDiagnosis.of(cause, last.url(), wasUp);
            if (wasUp) {
                listener.ended("lost the connection to " + why);
                return;
            }
            failures.add(why);
            if (closed || failures.size() == servers.size()) {
                listener.ended("cannot connect to " + String.join("; nor to ", failures));
            } else {
                link = nextLink();
                link.connect(sessionExpiry, access.credentials());
            }
        }

        @Override
        public int maxPayloadBytes() {
            return maxPayloadBytes;
        }
    }
}
