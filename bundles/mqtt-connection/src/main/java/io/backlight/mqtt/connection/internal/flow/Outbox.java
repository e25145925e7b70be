package io.backlight.mqtt.connection.internal.flow;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for one link, and those that the broker has yet to acknowledge. It keeps to the broker's
 * limits and to the publish cap. Thread-safe; a message goes out on the caller's thread if it can.
 */
public final class Outbox {
    static final int MAX_IN_FLIGHT = 128;

    /** With more replies than this waiting, incoming messages are not acknowledged, so the broker slows down. */
    static final int CROWDED_BYTES = 2 << 20;

    private static final Log LOG = Log.of(Outbox.class);
    private static final Receipt ACCEPTED = Receipt.of(Delivery.ACCEPTED);
    private static final Receipt LOST = Receipt.of(Delivery.LOST);

    /** The link below. None of its methods blocks. */
    public interface Wire {
        /** Returns the packet id, which a message at QoS 0 also reports once it has been written. */
        int send(Message message, IntConsumer onWritten) throws IOException;

        void acknowledge(int packetId);

        /** Sets off what the other methods have queued. Called with no lock held. */
        void flush();

        /** An acknowledgement is overdue, and MQTT allows a second try only on a new link. */
        void stalled(String topic);
    }

    private final Wire wire;
    private final Lane lane;
    private final BrokerSettings settings;
    private final PublishCap cap;
    private final Quarantine quarantine;
    private final MessageBlame blame;
    private final FairQueue ordinary = new FairQueue(message -> "");
    private final FairQueue replies = new FairQueue(Message::topic);
    private final Map<Integer, PendingPublish> inFlight = new LinkedHashMap<>();
    private final Queue<Integer> withheldAcks = new ArrayDeque<>();
    /** Completions and log lines, left by code that holds the lock for code that does not. */
    private final Queue<Runnable> afterUnlock = new ConcurrentLinkedQueue<>();

    private final List<CompletableFuture<Void>> awaitingEmpty = new ArrayList<>();
    private @Nullable BrokerLimits limits;

    private boolean repliesNext = true;
    private boolean pausing;
    private boolean watching;

    /** Since when the oldest message in flight has been the oldest. */
    private long oldestSinceNanos;

    public Outbox(Wire wire, Lane lane, BrokerSettings settings, Quarantine quarantine) {
        this.wire = wire;
        this.lane = lane;
        this.settings = settings;
        this.quarantine = quarantine;
        blame = new MessageBlame(quarantine, lane::nanoTime);
        cap = new PublishCap(settings.publishesPerSecond());
    }

    public CompletionStage<Receipt> publish(Message message) {
        return add(ordinary, message);
    }

    public CompletionStage<Receipt> publishReply(Message message) {
        return add(replies, message);
    }

    public void acknowledgeWhenRoomy(int packetId) {
        change(() -> withheldAcks.add(packetId));
    }

    /** Acknowledges all that was received, and completes once nothing waits or is in flight. */
    public CompletableFuture<Void> flush() {
        CompletableFuture<Void> empty = new CompletableFuture<>();
        change(() -> {
            releaseAcks(Integer.MAX_VALUE);
            awaitingEmpty.add(empty);
        });
        return empty;
    }

    public synchronized void open(BrokerLimits granted) {
        limits = granted;
        blame.opened();
    }

    public void acknowledged(int packetId, BrokerAnswer answer) {
        change(() -> {
            if (!inFlight.isEmpty() && inFlight.keySet().iterator().next() == packetId) {
                oldestSinceNanos = lane.nanoTime();
            }
            PendingPublish pending = inFlight.remove(packetId);
            if (pending != null) {
                blame.answered(pending, answer);
                if (answer.isFailure()) {
                    refuse(pending, answer);
                } else {
                    settle(pending, ACCEPTED);
                }
            }
        });
    }

    /** Bars what the broker refused just before it ended the link for the same reason; returns whether it had. */
    public synchronized boolean barRefused(BrokerAnswer ending) {
        return blame.barRefused(ending);
    }

    /**
     * Looks for the message over which the broker ended the link without naming it, and returns whether its topic is now
     * barred. {@link #close} must follow.
     */
    public synchronized boolean blameInFlight(BrokerAnswer ending) {
        limits = null;
        PendingPublish culprit = blame.convict(inFlight.values(), ending);
        if (culprit != null && inFlight.values().remove(culprit)) {
            refuse(culprit, ending);
        }
        return culprit != null;
    }

    /** Gives up all messages. */
    public void close() {
        change(() -> {
            limits = null;
            inFlight.values().forEach(pending -> settle(pending, LOST));
            inFlight.clear();
            while (isWaiting()) {
                settle(take(), LOST);
            }
        });
    }

    private CompletableFuture<Receipt> add(FairQueue queue, Message message) {
        CompletableFuture<Receipt> receipt = new CompletableFuture<>();
        change(() -> {
            if (limits == null) {
                receipt.complete(LOST);
                return;
            }
            Message fitted = limits.fit(message);
            PendingPublish pending = new PendingPublish(fitted, BrokerLimits.packetBytes(fitted), receipt);
            BrokerAnswer barred = pending.packetBytes() > limits.maxPacketBytes()
                    ? BrokerAnswer.of(ReasonCodes.PACKET_TOO_LARGE)
                    : quarantine.barredWithTree(message.topic(), pending.packetBytes());
            if (barred != null) {
                refuse(pending, barred);
            } else if (!queue.offer(pending)) {
                afterUnlock.add(() -> LOG.about(settings.name())
                        .warn(settings.name() + ": messages come faster than the broker takes them, and some are"
                                + " dropped; send fewer commands, or send them at QoS 1"));
                receipt.complete(LOST);
            }
        });
        return receipt;
    }

    private void change(Runnable underLock) {
        synchronized (this) {
            underLock.run();
            sendWhatFits();
            releaseAcks(CROWDED_BYTES);
            if (inFlight.isEmpty() && !isWaiting()) {
                awaitingEmpty.forEach(empty -> afterUnlock.add(() -> empty.complete(null)));
                awaitingEmpty.clear();
            }
        }
        wire.flush();
        for (Runnable task = afterUnlock.poll(); task != null; task = afterUnlock.poll()) {
            task.run();
        }
    }

    private void sendWhatFits() {
        int window = limits == null ? 0 : Math.min(limits.receiveMaximum(), MAX_IN_FLIGHT);
        while (inFlight.size() < window && isWaiting() && !pausing) {
            String topic = nextQueue().element().topic();
            if (!inFlight.isEmpty() && !blame.mayJoin(topic)) {
                return;
            }
            long holdNanos = blame.holdNanos(topic);
            long waitNanos = holdNanos > 0 ? holdNanos : cap.take(lane.nanoTime());
            if (waitNanos > 0) {
                pausing = true;
                lane.schedule(Lane.Priority.COMMAND, waitNanos, () -> change(() -> pausing = false));
            } else {
                PendingPublish pending = take();
                blame.sent(pending);
                send(pending);
            }
        }
    }

    private void send(PendingPublish pending) {
        if (inFlight.isEmpty()) {
            oldestSinceNanos = lane.nanoTime();
        }
        try {
            inFlight.put(wire.send(pending.message(), id -> acknowledged(id, BrokerAnswer.of(0))), pending);
            watchForStall();
        } catch (IOException linkDown) {
            settle(pending, LOST);
        } catch (IllegalArgumentException e) {
            refuse(pending, BrokerAnswer.of(ReasonCodes.TOPIC_INVALID));
        }
    }

    private void watchForStall() {
        if (watching || inFlight.isEmpty()) {
            return;
        }
        long leftNanos = settings.answerTimeout().toNanos() - (lane.nanoTime() - oldestSinceNanos);
        if (leftNanos <= 0) {
            String topic = inFlight.values().iterator().next().topic();
            afterUnlock.add(() -> wire.stalled(topic));
            return;
        }
        watching = true;
        lane.schedule(
                Lane.Priority.COMMAND,
                leftNanos,
                () -> change(() -> {
                    watching = false;
                    watchForStall();
                }));
    }

    private boolean isWaiting() {
        return !ordinary.isEmpty() || !replies.isEmpty();
    }

    private FairQueue nextQueue() {
        return !replies.isEmpty() && (repliesNext || ordinary.isEmpty()) ? replies : ordinary;
    }

    private PendingPublish take() {
        FairQueue queue = nextQueue();
        repliesNext = queue.equals(ordinary);
        return queue.remove();
    }

    private void releaseAcks(int belowBytes) {
        while (replies.bytes() < belowBytes && !withheldAcks.isEmpty()) {
            wire.acknowledge(withheldAcks.remove());
        }
    }

    private void refuse(PendingPublish pending, BrokerAnswer answer) {
        boolean tooLarge = answer.code() == ReasonCodes.PACKET_TOO_LARGE;
        afterUnlock.add(() -> LOG.warn(settings.name() + ": the broker refuses a message "
                + (tooLarge ? "of " + pending.packetBytes() + " bytes " : "") + "to " + Text.quote(pending.topic())
                + ": " + answer));
        settle(
                pending,
                new Receipt(
                        tooLarge ? Delivery.TOO_LARGE : Delivery.REFUSED,
                        tooLarge || answer.code() == ReasonCodes.PAYLOAD_INVALID,
                        answer.toString()));
    }

    private void settle(PendingPublish pending, Receipt receipt) {
        afterUnlock.add(() -> pending.receipt().complete(receipt));
    }
}
