package io.backlight.mqtt.connection.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.jspecify.annotations.Nullable;

/** Makes one {@link Link} after another. Its lane owns all state that is not volatile. */
final class ReconnectingConnection implements Connection {
    private static final Log LOG = Log.of(ReconnectingConnection.class);
    private static final CompletionStage<Delivery> LOST = CompletableFuture.completedStage(Delivery.LOST);
    private static final Duration STABLE = Duration.ofSeconds(10);
    private static final Duration CLOSING_STEP = Duration.ofSeconds(2);

    /** AWS IoT Core takes no more. */
    private static final int MAX_FILTERS_PER_SUBSCRIBE = 8;

    private final BrokerSettings settings;
    private final String clientId;
    private final Duration sessionExpiry;
    private final ConnectionListener listener;
    private final Supplier<Runnable> showPresence;
    private final ThreadLane lane;
    private final Backoff backoff;
    private final Refusals refusals;
    private final LinkLog log;
    private final AtomicReference<@Nullable Runnable> hidePresence = new AtomicReference<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Guards {@link #receiving}, and is held while a message is handed over. */
    private final Object handover = new Object();

    private boolean receiving = true;
    private volatile @Nullable Link attempt;
    private volatile @Nullable Link live;
    private volatile @Nullable Message will;
    private int willQos = 1;
    private boolean willRetained = true;
    private long upSinceNanos;

    private ReconnectingConnection(
            BrokerSettings settings,
            String clientId,
            Duration sessionExpiry,
            ConnectionListener listener,
            Supplier<Runnable> showPresence) {
        this.settings = settings;
        this.clientId = settings.clientId().isEmpty() ? clientId : settings.clientId();
        this.sessionExpiry = sessionExpiry;
        this.listener = listener;
        this.showPresence = showPresence;
        lane = ThreadLane.start("link-" + settings.name());
        backoff = new Backoff(settings.longestBackoff(), new Random(seed(this.clientId)));
        refusals = new Refusals(settings.name(), lane::nanoTime);
        log = new LinkLog(settings, this.clientId);
    }

    /** {@code showPresence} is called when a link comes up, and what it returns when that link ends. */
    static Connection open(
            BrokerSettings settings,
            String clientId,
            Duration sessionExpiry,
            ConnectionListener listener,
            Supplier<Runnable> showPresence) {
        var connection = new ReconnectingConnection(settings, clientId, sessionExpiry, listener, showPresence);
        connection.lane.execute(Lane.Priority.COMMAND, connection::connect);
        return connection;
    }

    @Override
    public CompletionStage<Delivery> publish(Message message) {
        Link link = live;
        return link == null ? LOST : link.outbox().publish(message);
    }

    @Override
    public CompletionStage<Delivery> publishReply(Message message) {
        Link link = live;
        return link == null ? LOST : link.outbox().publishReply(message);
    }

    @Override
    public CompletionStage<Boolean> subscribe(List<String> filters) {
        Link link = live;
        CompletableFuture<Boolean> all = CompletableFuture.completedFuture(link != null);
        for (int from = 0; link != null && from < filters.size(); from += MAX_FILTERS_PER_SUBSCRIBE) {
            List<String> some = filters.subList(from, Math.min(filters.size(), from + MAX_FILTERS_PER_SUBSCRIBE));
            all = all.thenCombine(link.subscribe(List.copyOf(some)), Boolean::logicalAnd);
        }
        return all;
    }

    @Override
    public void reconnect() {
        Link link = live;
        if (link != null) {
            link.end(new LinkException("a new session is needed"));
        }
    }

    @Override
    public void stopReceiving() {
        synchronized (handover) {
            receiving = false;
        }
    }

    @Override
    public void close() {
        stopReceiving();
        if (closed.getAndSet(true)) {
            return;
        }
        Link link = live;
        Message lastWord = will;
        if (link != null && lastWord != null) {
            await(link.outbox().flush());
            // Without a goodbye, the broker publishes the will itself.
            if (await(link.outbox().publish(lastWord)) == Delivery.ACCEPTED) {
                await(link.sayGoodbye());
            }
        }
        lane.close();
        Link last = attempt;
        if (last != null) {
            last.end(new LinkException("closed"));
        }
        hidePresence();
    }

    private void connect() {
        if (closed.get()) {
            return;
        }
        try {
            Message wanted = listener.will();
            int qos = Math.min(wanted.qos(), willQos);
            Message possible =
                    new Message(wanted.topic(), wanted.payload(), qos, wanted.retain() && willRetained, null);
            will = wanted;
            Link link = new Link(settings, clientId, lane, refusals, new Owner());
            attempt = link;
            link.connect(sessionExpiry, possible);
        } catch (MqttException | RuntimeException e) {
            log.failed(e, Optional.empty());
            retryLater();
        }
    }

    private void onUp() {
        upSinceNanos = lane.nanoTime();
        log.connected();
        hidePresence.set(showPresence.get());
    }

    private void onEnd(Link link, boolean wasUp, Throwable cause) {
        live = null;
        hidePresence();
        if (closed.get()) {
            return;
        }
        if (wasUp) {
            Duration lasted = Duration.ofNanos(lane.nanoTime() - upSinceNanos);
            log.lost(cause, lasted);
            if (lasted.compareTo(STABLE) >= 0) {
                backoff.reset();
            }
            tell(listener::lost);
        } else if (!weakenWill(LinkException.reasonCodeOf(cause))) {
            log.failed(cause, link.identityObjection());
        }
        retryLater();
    }

    /** A broker's limits are learnt only after the will has been offered. Returns whether one was learnt now. */
    private boolean weakenWill(int reasonCode) {
        if (reasonCode == Reason.QOS_UNSUPPORTED && willQos > 0) {
            willQos = 0;
            return true;
        }
        if (reasonCode == Reason.RETAIN_UNSUPPORTED && willRetained) {
            willRetained = false;
            return true;
        }
        return false;
    }

    private void retryLater() {
        lane.schedule(Lane.Priority.COMMAND, backoff.nextNanos(), this::connect);
    }

    private void hidePresence() {
        Runnable hide = hidePresence.getAndSet(null);
        if (hide != null) {
            tell(hide);
        }
    }

    private void tell(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException e) {
            LOG.error(settings.name() + ": a listener failed", e);
        }
    }

    /** Gateways that were switched on together have much the same clocks, but not the same id. */
    private static long seed(String clientId) {
        return System.nanoTime() * 31 + clientId.hashCode();
    }

    private static @Nullable Object await(CompletionStage<?> step) {
        try {
            return step.toCompletableFuture().get(CLOSING_STEP.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException | TimeoutException e) {
            return null;
        }
    }

    private final class Owner implements Link.Owner {
        @Override
        public void up(Link link) {
            if (!closed.get()) {
                live = link;
                lane.execute(Lane.Priority.COMMAND, ReconnectingConnection.this::onUp);
                tell(() -> listener.connected(ReconnectingConnection.this));
            }
        }

        @Override
        public boolean received(Received message) {
            synchronized (handover) {
                if (receiving) {
                    tell(() -> listener.received(message));
                }
                return receiving;
            }
        }

        @Override
        public void ended(Link link, boolean wasUp, Throwable cause) {
            lane.execute(Lane.Priority.COMMAND, () -> onEnd(link, wasUp, cause));
        }
    }
}
