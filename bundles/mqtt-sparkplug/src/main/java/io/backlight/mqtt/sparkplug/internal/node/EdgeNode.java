package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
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
    private final NodeStore store;
    private final EventForwarder events;
    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final AtomicBoolean dropping = new AtomicBoolean();
    private volatile int bdSeq;
    private volatile @Nullable SequencedSession session;

    // Used on the lane.
    private @Nullable NodeLifecycle lifecycle;

    // Guarded by this.
    private @Nullable Connection connection;
    private boolean closed;

    public EdgeNode(NodeSettings settings, NodeServices around, Path dataFolder) {
        this.settings = settings;
        this.around = around;
        store = new NodeStore(
                dataFolder.resolve("sparkplug").resolve(settings.id().name() + ".json"));
        events = new EventForwarder(settings.id().toString(), around);
    }

    public void start() {
        around.onLane(() -> {
            store.load();
            connect();
        });
    }

    /** Publishes the node's death and disconnects. Call it once the lane has stopped. */
    public void close() {
        Connection last;
        synchronized (this) {
            closed = true;
            last = connection;
        }
        endSession();
        if (last != null) {
            last.closeWithWill();
        }
        events.use(null);
        store.save();
    }

    /** Takes the present journal, or null while there is none. */
    public void use(@Nullable Journal journal) {
        around.onLane(() -> events.use(journal));
    }

    /** The display has changed, come or gone. */
    public void changed(String display) {
        if (changed.add(display)) {
            around.onLane(() -> {
                changed.remove(display);
                withLifecycle(now -> now.changed(display));
            });
        }
    }

    @Override
    public Message will() {
        bdSeq = store.nextBdSeq();
        return death();
    }

    /** The will was stamped at the CONNECT, which may be months ago. */
    @Override
    public Message farewell(Message will) {
        return death();
    }

    @Override
    public void connected(Connection link) {
        SequencedSession begun = new SequencedSession(link, bdSeq, around.clock());
        session = begun;
        around.onLane(() -> {
            // A node may walk its list of servers for days; it saves the count when it is born.
            if (settings.broker().urls().size() == 1) {
                store.save();
            }
            endLifecycle();
            NodeLifecycle next = new NodeLifecycle(settings, begun, around, events, store);
            lifecycle = next;
            next.begin();
        });
    }

    @Override
    public void lost() {
        endSession();
        around.onLane(this::endLifecycle);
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
            withLifecycle(now -> now.received(message));
        });
    }

    private synchronized void connect() {
        if (!closed) {
            String clientId = "backlight-" + around.gateway().id() + "-sparkplug-"
                    + settings.id().name();
            connection = settings.broker().open(clientId, Duration.ZERO, this);
        }
    }

    private Message death() {
        Instant now = around.clock().instant();
        return Message.of(
                settings.topics(around.gateway()).of("NDEATH"),
                PayloadCodec.encode(
                        now,
                        OptionalInt.empty(),
                        List.of(NodeMetrics.bdSeq(bdSeq).at(now)),
                        false));
    }

    private void endSession() {
        SequencedSession last = session;
        if (last != null) {
            last.end();
        }
    }

    private void endLifecycle() {
        withLifecycle(NodeLifecycle::end);
        lifecycle = null;
    }

    private void withLifecycle(Consumer<NodeLifecycle> action) {
        if (lifecycle != null) {
            action.accept(lifecycle);
        }
    }
}
