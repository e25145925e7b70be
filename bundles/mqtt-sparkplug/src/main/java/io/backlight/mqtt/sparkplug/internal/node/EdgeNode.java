package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;

import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.log.Log;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Owns the connection, and brings all that happens to the node onto its lane. Thread-safe. */
public final class EdgeNode implements ConnectionListener {
    /** Past this many bytes of commands that wait for the lane, more are dropped, as QoS 0 allows. */
    private static final int MAX_WAITING_BYTES = 2 << 20;

    private static final int BOOKKEEPING_BYTES = 128;
    private static final Log LOG = Log.of(EdgeNode.class);

    private final NodeSettings settings;
    private final NodeServices around;
    private final NodeStore births;
    private final EventForwarder events;
    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final AtomicBoolean dropping = new AtomicBoolean();
    private volatile @Nullable SequencedSession session;

    // Used on the lane.
    private @Nullable NodeLifecycle life;

    // Guarded by this.
    private @Nullable Connection connection;
    private boolean closed;

    public EdgeNode(NodeSettings settings, NodeServices around, Path dataFolder) {
        this.settings = settings;
        this.around = around;
        births = new NodeStore(
                dataFolder.resolve("sparkplug").resolve(settings.id().name() + ".json"));
        events = new EventForwarder(settings.id().toString(), around);
    }

    public void start() {
        around.onLane(() -> {
            births.load();
            connect();
        });
    }

    /** Publishes the node's death and disconnects. Call it once the lane has stopped. */
    public void close() {
        synchronized (this) {
            closed = true;
        }
        disconnect();
        events.use(null);
    }

    /** @param journal null while there is none */
    public void use(@Nullable Journal journal) {
        around.onLane(() -> events.use(journal));
    }

    /** The display has changed, come or gone. */
    public void changed(String display) {
        if (changed.add(display)) {
            around.onLane(() -> {
                changed.remove(display);
                withLife(now -> now.changed(display));
            });
        }
    }

    @Override
    public Message will() {
        Instant now = around.clock().instant();
        List<Metric.Sample> bdSeq = List.of(NodeMetrics.bdSeq(births.next()).at(now));
        return Message.of(
                settings.topics(around.gateway()).of("NDEATH"),
                PayloadCodec.encode(now, OptionalInt.empty(), bdSeq, false));
    }

    @Override
    public void connected(Connection link) {
        SequencedSession begun = new SequencedSession(link, births.take(), around.clock());
        session = begun;
        around.onLane(() -> {
            births.save();
            endLife();
            NodeLifecycle next = new NodeLifecycle(settings, begun, around, events, this::startOver);
            life = next;
            next.begin();
        });
    }

    @Override
    public void lost() {
        endSession();
        around.onLane(this::endLife);
    }

    @Override
    public void received(Received message) {
        int bytes = message.payload().length + BOOKKEEPING_BYTES;
        if (waitingBytes.get() > MAX_WAITING_BYTES) {
            if (!dropping.getAndSet(true)) {
                LOG.warn(settings.id() + ": commands come faster than they can be read, so some are dropped");
            }
            return;
        }
        waitingBytes.addAndGet(bytes);
        around.onLane(() -> {
            if (waitingBytes.addAndGet(-bytes) == 0) {
                dropping.set(false);
            }
            withLife(now -> now.received(message));
        });
    }

    private void startOver() {
        endLife();
        disconnect();
        connect();
    }

    private synchronized void connect() {
        if (!closed) {
            String clientId = "backlight-" + around.gateway().id() + "-sparkplug-"
                    + settings.id().name();
            connection = settings.broker().open(clientId, Duration.ZERO, this);
        }
    }

    private void disconnect() {
        endSession();
        Connection old;
        synchronized (this) {
            old = connection;
            connection = null;
        }
        if (old != null) {
            old.close();
        }
    }

    private void endSession() {
        SequencedSession last = session;
        if (last != null) {
            last.end();
        }
    }

    private void endLife() {
        withLife(NodeLifecycle::end);
        life = null;
    }

    private void withLife(Consumer<NodeLifecycle> action) {
        if (life != null) {
            action.accept(life);
        }
    }
}
