package io.backlight.mqtt.bridge.internal.extension;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.link.BridgeSubscriptions;
import io.backlight.support.log.Log;
import io.backlight.support.topic.TopicFilters;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The extensions attached to one bridge. Only {@link #received} is thread-safe; a failing extension harms no other. */
public final class AttachedExtensions {
    static final int MAX_WAITING_BYTES = 2 << 20;

    private static final Log LOG = Log.of(AttachedExtensions.class);
    private static final int BOOKKEEPING_BYTES = 1024;

    private record Attached(BridgeExtension.Attachment attachment, List<String> filters) {}

    private record Waiting(Received message, Consumer<Outcome.Refused> onRefusal) {
        int bytes() {
            return message.payload().length + BOOKKEEPING_BYTES;
        }
    }

    private final Bridge bridge;
    private final BridgeSubscriptions subscriptions;
    private final Lane lane;
    private final Map<BridgeExtension, Optional<Attached>> known = new LinkedHashMap<>();
    private final Queue<Waiting> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waitingBytes = new AtomicInteger();
    private final Set<Attached> connected = new HashSet<>();
    private boolean up;

    public AttachedExtensions(Bridge bridge, BridgeSubscriptions subscriptions, Lane lane) {
        this.bridge = bridge;
        this.subscriptions = subscriptions;
        this.lane = lane;
    }

    /** Attaches those that are new, and detaches those that are not listed. */
    public void use(List<BridgeExtension> present) {
        for (BridgeExtension extension : List.copyOf(known.keySet())) {
            if (!present.contains(extension)) {
                Objects.requireNonNull(known.remove(extension)).ifPresent(gone -> guarded(gone.attachment()::detached));
            }
        }
        for (BridgeExtension extension : present) {
            if (known.putIfAbsent(extension, Optional.empty()) == null) {
                guarded(() -> attach(extension));
            }
        }
    }

    public List<String> filters() {
        return attached().stream().flatMap(one -> one.filters().stream()).toList();
    }

    /** The link is up. Each extension hears of it once its own filters are granted. */
    public void connected() {
        lost();
        up = true;
        attached().forEach(this::connect);
    }

    public void lost() {
        up = false;
        attached().stream().filter(connected::contains).forEach(one -> guarded(one.attachment()::lost));
        connected.clear();
    }

    /** Hands the message to those who want it. If too many wait already, or nobody wants it, says so instead. */
    public void received(Received message, Consumer<Outcome.Refused> onRefusal) {
        if (waitingBytes.get() > MAX_WAITING_BYTES) {
            onRefusal.accept(new Outcome.Refused(Outcome.Code.BUSY, "too many requests wait; send it again later"));
            return;
        }
        Waiting next = new Waiting(message, onRefusal);
        waitingBytes.addAndGet(next.bytes());
        waiting.add(next);
        lane.execute(Lane.Priority.COMMAND, this::handOverOne);
    }

    /** Detaches them all, and refuses the messages that still wait, which the broker will not send again. */
    public void finish() {
        use(List.of());
        while (!waiting.isEmpty()) {
            handOverOne();
        }
    }

    private void handOverOne() {
        Waiting first = waiting.remove();
        waitingBytes.addAndGet(-first.bytes());
        Received message = first.message();
        List<Attached> takers = attached().stream()
                .filter(one -> one.filters().stream().anyMatch(filter -> TopicFilters.matches(filter, message.topic())))
                .toList();
        takers.forEach(one -> guarded(() -> one.attachment().received(message)));
        if (takers.isEmpty()) {
            first.onRefusal()
                    .accept(new Outcome.Refused(
                            Outcome.Code.UNAVAILABLE,
                            "the bundle that serves this topic is not running; try again shortly"));
        }
    }

    private void attach(BridgeExtension extension) {
        Optional<Attached> made = extension.attach(bridge).map(part -> new Attached(part, List.copyOf(part.filters())));
        known.put(extension, made);
        if (up) {
            made.ifPresent(this::connect);
        }
    }

    private void connect(Attached one) {
        subscriptions.whenGranted(one.filters(), () -> {
            if (attached().contains(one) && connected.add(one)) {
                guarded(one.attachment()::connected);
            }
        });
    }

    private List<Attached> attached() {
        return known.values().stream().flatMap(Optional::stream).toList();
    }

    private void guarded(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException | LinkageError e) {
            LOG.error("An extension of the bridge " + bridge.name() + " failed", e);
        }
    }
}
