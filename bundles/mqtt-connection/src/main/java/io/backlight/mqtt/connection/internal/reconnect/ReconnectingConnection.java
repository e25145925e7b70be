package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.api.mqtt.Received;
import io.backlight.api.mqtt.Subscription;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.CredentialSource;
import io.backlight.mqtt.connection.internal.link.BrokerLink;
import io.backlight.mqtt.connection.internal.link.ServerState;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one {@link BrokerLink} after another. Its lane owns all state that is not volatile. */
public final class ReconnectingConnection implements Connection {
    private static final Log LOG = Log.of(ReconnectingConnection.class);
    private static final CompletionStage<Receipt> LOST = CompletableFuture.completedStage(Receipt.of(Delivery.LOST));
    private static final CompletionStage<Boolean> NO = CompletableFuture.completedStage(false);

    private final BrokerSettings settings;
    private final String clientId;
    private final Duration sessionExpiry;
    private final ConnectionListener listener;
    private final Supplier<Runnable> showPresence;
    private final ThreadLane lane;
    private final ServerRotation servers;
    private final CredentialSource credentials;
    private final LinkLog log;
    private final LastWill will;
    private final PlannedDisconnect disconnect;
    private final DotRestorer dots = new DotRestorer();
    private final AtomicReference<@Nullable Runnable> hidePresence = new AtomicReference<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

    /** Guards {@link #receiving}, and is held while a message is handed over. */
    private final Object handover = new Object();

    private boolean receiving = true;
    private volatile @Nullable BrokerLink attempt;
    private volatile @Nullable BrokerLink live;
    private @Nullable BrokerLink leaving;
    private long upSinceNanos;

    private ReconnectingConnection(
            BrokerSettings settings,
            String clientId,
            Duration sessionExpiry,
            ConnectionListener listener,
            LastWill will,
            Supplier<Runnable> showPresence) {
        this.will = will;
        this.settings = settings;
        this.clientId = settings.clientId().isEmpty() ? clientId : settings.clientId();
        this.sessionExpiry = sessionExpiry;
        this.listener = listener;
        this.showPresence = showPresence;
        lane = ThreadLane.start("link-" + settings.name());
        servers = new ServerRotation(
                settings.urls().stream().map(url -> ServerState.of(url, lane)).toList(),
                new Backoff(settings.longestBackoff(), new Random(seed(this.clientId))));
        credentials = new CredentialSource(settings);
        disconnect = new PlannedDisconnect(settings.name(), lane, will::farewell);
        log = new LinkLog(settings, this.clientId);
    }

    /** {@code showPresence} is called when a link comes up, and what it returns when that link ends. */
    public static ReconnectingConnection open(
            BrokerSettings settings,
            String clientId,
            Duration sessionExpiry,
            ConnectionListener listener,
            Supplier<Runnable> showPresence) {
        return new ReconnectingConnection(
                        settings, clientId, sessionExpiry, listener, new LastWill(listener), showPresence)
                .start();
    }

    /** With a clean session, and no sign of its coming or going. */
    public static Connection openWithoutWill(BrokerSettings settings, String clientId, ConnectionListener listener) {
        return new ReconnectingConnection(
                        settings, clientId, Duration.ZERO, listener, new LastWill(null), () -> () -> {})
                .start();
    }

    public void onClose(Runnable action) {
        var unused = closed.thenRun(action);
    }

    @Override
    public CompletionStage<Delivery> publish(Message message) {
        return publishWithReceipt(message).thenApply(Receipt::delivery);
    }

    @Override
    public CompletionStage<Receipt> publishWithReceipt(Message message) {
        BrokerLink link = live;
        return link == null ? LOST : link.outbox().publish(message);
    }

    @Override
    public CompletionStage<Delivery> publishReply(Message message) {
        BrokerLink link = live;
        return (link == null ? LOST : link.outbox().publishReply(message)).thenApply(Receipt::delivery);
    }

    @Override
    public CompletionStage<Boolean> subscribe(List<String> filters) {
        dots.add(filters);
        BrokerLink link = live;
        return link == null
                ? NO
                : link.subscriber()
                        .subscribe(filters)
                        .thenApply(all -> all.stream().allMatch(Subscription::granted));
    }

    @Override
    public void keepSubscribed(List<String> filters, Consumer<List<Subscription>> onAnswer) {
        dots.add(filters);
        BrokerLink link = live;
        if (link != null) {
            link.subscriber().keepSubscribed(filters, answers -> tell(() -> onAnswer.accept(answers)));
        }
    }

    @Override
    public CompletionStage<Boolean> unsubscribe(List<String> filters) {
        dots.remove(filters);
        BrokerLink link = live;
        return link == null ? NO : link.subscriber().unsubscribe(filters);
    }

    @Override
    public Optional<String> server() {
        return Optional.ofNullable(live).map(link -> link.url().toString());
    }

    @Override
    public void nextServer() {
        BrokerLink link = live;
        lane.execute(Lane.Priority.COMMAND, () -> {
            if (link != null && link.equals(live) && !link.equals(leaving)) {
                leaving = link;
                var unused = disconnect
                        .start(link, ReasonCodes.DISCONNECT_WITH_WILL)
                        .thenRun(() -> link.end(new LinkException("left")));
            }
        });
    }

    @Override
    public void reconnect() {
        BrokerLink link = live;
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
        close(ReasonCodes.NORMAL_DISCONNECT);
    }

    @Override
    public void closeWithWill() {
        close(ReasonCodes.DISCONNECT_WITH_WILL);
    }

    private void close(int reasonCode) {
        stopReceiving();
        if (!closed.complete(true)) {
            return;
        }
        BrokerLink link = live;
        if (link != null) {
            disconnect.run(link, reasonCode);
        }
        lane.close();
        BrokerLink last = attempt;
        if (last != null) {
            last.end(new LinkException("closed"));
        }
        hidePresence();
    }

    private ReconnectingConnection start() {
        lane.execute(Lane.Priority.COMMAND, this::connect);
        return this;
    }

    private void connect() {
        if (closed.isDone()) {
            return;
        }
        try {
            BrokerLink link = new BrokerLink(settings, servers.current(), clientId, lane, new Owner());
            attempt = link;
            link.connect(sessionExpiry, credentials);
        } catch (RuntimeException e) {
            log.failed(servers.current().url(), e, Optional.empty());
            connectAfter(servers.failed());
        }
    }

    private void onUp(BrokerLink link) {
        upSinceNanos = lane.nanoTime();
        log.connected(link.url());
        hidePresence.set(showPresence.get());
    }

    private void onEnd(BrokerLink link, boolean wasUp, Throwable cause) {
        live = null;
        hidePresence();
        if (closed.isDone()) {
            return;
        }
        if (!wasUp && will.weaken(LinkException.answerOf(cause).code())) {
            connect();
            return;
        }
        will.restore();
        Duration lasted = Duration.ofNanos(lane.nanoTime() - upSinceNanos);
        if (!wasUp) {
            log.failed(link.url(), cause, link.identityObjection());
            connectAfter(servers.failed());
            return;
        }
        if (link.equals(leaving)) {
            leaving = null;
            connectAfter(servers.left(lasted));
            log.left(link.url(), servers.current().url());
        } else {
            log.lost(link, cause, lasted);
            connectAfter(link.endedOverARefusal() ? servers.again() : servers.lost(lasted));
        }
        tell(listener::lost);
    }

    private void connectAfter(long delayNanos) {
        LOG.debug(() -> settings.name() + ": trying " + servers.current().url() + " in "
                + TimeUnit.NANOSECONDS.toMillis(delayNanos) + " ms");
        lane.schedule(Lane.Priority.COMMAND, delayNanos, this::connect);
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

    private final class Owner implements BrokerLink.Owner {
        @Override
        public @Nullable Message will() {
            return will.offer();
        }

        @Override
        public void up(BrokerLink link) {
            if (!closed.isDone()) {
                live = link;
                lane.execute(Lane.Priority.COMMAND, () -> onUp(link));
                tell(() -> listener.connected(ReconnectingConnection.this));
            }
        }

        @Override
        public boolean received(Received message) {
            synchronized (handover) {
                if (receiving) {
                    tell(() -> listener.received(dots.restore(message)));
                }
                return receiving;
            }
        }

        @Override
        public void ended(BrokerLink link, boolean wasUp, Throwable cause) {
            lane.execute(Lane.Priority.COMMAND, () -> onEnd(link, wasUp, cause));
        }
    }
}
