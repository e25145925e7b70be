package io.backlight.mqtt.sparkplug.internal;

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
final class EdgeNode implements ConnectionListener {
    /** Past this many bytes of commands that wait for the lane, more are dropped, as QoS 0 allows. */
    private static final int MAX_WAITING_BYTES = 2 << 20;

    private static final int BOOKKEEPING_BYTES = 128;
    private static final Log LOG = Log.of(EdgeNode.class);

    private final NodeSettings settings;
    private final Surroundings around;
    private final BirthCount births;
    private final EventFeed events;
    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final AtomicBoolean dropping = new AtomicBoolean();
    private volatile @Nullable Session session;

    // Used on the lane.
    private @Nullable Life life;

    // Guarded by this.
    private @Nullable Connection connection;
    private boolean closed;

    EdgeNode(NodeSettings settings, Surroundings around, Path dataFolder) {
        this.settings = settings;
        this.around = around;
        births = new BirthCount(
                dataFolder.resolve("sparkplug").resolve(settings.id().name() + ".json"));
        events = new EventFeed(settings.id().toString(), around);
    }

    void start() {
        around.onLane(() -> {
            births.load();
            connect();
        });
    }

    /** Publishes the node's death and disconnects. Call it once the lane has stopped. */
    void close() {
        synchronized (this) {
            closed = true;
        }
        disconnect();
        events.use(null);
    }

    /** @param journal null while there is none */
    void use(@Nullable Journal journal) {
        around.onLane(() -> events.use(journal));
    }

    /** The display has changed, come or gone. */
    void changed(String display) {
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
                Payloads.encode(now, OptionalInt.empty(), bdSeq, false));
    }

    @Override
    public void connected(Connection link) {
        Session begun = new Session(link, births.take(), around.clock());
        session = begun;
        around.onLane(() -> {
            births.save();
            endLife();
            Life next = new Life(settings, begun, around, events, this::startOver);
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
        Session last = session;
        if (last != null) {
            last.end();
        }
    }

    private void endLife() {
        withLife(Life::end);
        life = null;
    }

    private void withLife(Consumer<Life> action) {
        if (life != null) {
            action.accept(life);
        }
    }
}
