package io.backlight.mqtt.connection.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for one link, and those that the broker has yet to acknowledge. It keeps to the broker's
 * limits and to the publish cap. Thread-safe; a message goes out on the caller's thread if it can.
 */
final class Outbox implements InboundFilter.Observer {
    static final int MAX_IN_FLIGHT = 128;
    static final int MAX_QUEUED_BYTES = 8 << 20;

    /** With more replies than this waiting, incoming messages are not acknowledged, so the broker slows down. */
    static final int CROWDED_BYTES = 2 << 20;

    private static final int BOOKKEEPING_BYTES = 128;

    /** The link below. Its methods only queue. */
    interface Wire {
        /** Returns the packet id, which a message at QoS 0 also reports once it has been written. */
        int send(Message message, IntConsumer onWritten) throws IOException;

        void acknowledge(int packetId);
    }

    private record Letter(Message message, int packetBytes, CompletableFuture<Delivery> delivery) {}

    private final Wire wire;
    private final Lane lane;
    private final PublishCap cap;
    private final Refusals refusals;
    private final Tray ordinary = new Tray(message -> "");
    private final Tray replies = new Tray(Message::topic);
    private final Map<Integer, Letter> inFlight = new LinkedHashMap<>();
    private final Queue<Integer> withheldAcks = new ArrayDeque<>();

    /** Completions and log lines, left by code that holds the lock for code that does not. */
    private final Queue<Runnable> afterUnlock = new ConcurrentLinkedQueue<>();

    private final List<CompletableFuture<Void>> awaitingEmpty = new ArrayList<>();
    private @Nullable Limits limits;
    private boolean repliesNext;
    private boolean waitingForCap;

    Outbox(Wire wire, Lane lane, int publishesPerSecond, Refusals refusals) {
        this.wire = wire;
        this.lane = lane;
        this.refusals = refusals;
        cap = new PublishCap(publishesPerSecond);
    }

    CompletionStage<Delivery> publish(Message message) {
        return add(ordinary, message);
    }

    CompletionStage<Delivery> publishReply(Message message) {
        return add(replies, message);
    }

    synchronized void acknowledgeWhenRoomy(int packetId) {
        withheldAcks.add(packetId);
        releaseAcks(CROWDED_BYTES);
    }

    /** Acknowledges all that was received, and completes once nothing waits or is in flight. */
    CompletableFuture<Void> flush() {
        CompletableFuture<Void> empty = new CompletableFuture<>();
        change(() -> {
            releaseAcks(Integer.MAX_VALUE);
            awaitingEmpty.add(empty);
        });
        return empty;
    }

    @Override
    public synchronized void accepted(Limits granted) {
        limits = granted;
    }

    @Override
    public void acknowledged(int packetId, int reasonCode) {
        change(() -> {
            Letter letter = inFlight.remove(packetId);
            if (letter != null && reasonCode < Reason.FIRST_FAILURE) {
                settle(letter, Delivery.ACCEPTED);
            } else if (letter != null) {
                refuse(letter, reasonCode);
            }
        });
    }

    /** Gives up all messages. If the broker's reason for ending the link is about a message, that one is refused. */
    void close(int reasonCode) {
        change(() -> {
            limits = null;
            List<Letter> left = new ArrayList<>(inFlight.values());
            inFlight.clear();
            if (!left.isEmpty() && Refusals.blamesAMessage(reasonCode)) {
                Letter blamed = reasonCode == Reason.PACKET_TOO_LARGE
                        ? Collections.max(left, Comparator.comparingInt(Letter::packetBytes))
                        : left.get(0);
                left.remove(blamed);
                refusals.endedLink(blamed.message().topic(), blamed.packetBytes(), reasonCode);
                refuse(blamed, reasonCode);
            }
            for (Letter letter = take(); letter != null; letter = take()) {
                left.add(letter);
            }
            left.forEach(letter -> settle(letter, Delivery.LOST));
        });
    }

    private CompletableFuture<Delivery> add(Tray tray, Message message) {
        CompletableFuture<Delivery> delivery = new CompletableFuture<>();
        change(() -> {
            if (limits == null) {
                delivery.complete(Delivery.LOST);
                return;
            }
            Message fitted = limits.fit(message);
            Letter letter = new Letter(fitted, Limits.packetBytes(fitted), delivery);
            int barred = letter.packetBytes() > limits.maxPacketBytes()
                    ? Reason.PACKET_TOO_LARGE
                    : refusals.barred(message.topic(), letter.packetBytes());
            if (barred != 0) {
                afterUnlock.add(() -> refusals.log(message.topic(), letter.packetBytes(), barred));
                delivery.complete(deliveryOf(barred));
            } else if (!tray.offer(letter)) {
                afterUnlock.add(refusals::logOverflow);
                delivery.complete(Delivery.LOST);
            }
        });
        return delivery;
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
        for (Runnable task = afterUnlock.poll(); task != null; task = afterUnlock.poll()) {
            task.run();
        }
    }

    private void sendWhatFits() {
        int window = limits == null ? 0 : Math.min(limits.receiveMaximum(), MAX_IN_FLIGHT);
        while (inFlight.size() < window && isWaiting() && !waitingForCap) {
            long waitNanos = cap.take(lane.nanoTime());
            if (waitNanos > 0) {
                waitingForCap = true;
                lane.schedule(Lane.Priority.COMMAND, waitNanos, () -> change(() -> waitingForCap = false));
            } else {
                send(Objects.requireNonNull(take()));
            }
        }
    }

    private void send(Letter letter) {
        try {
            inFlight.put(wire.send(letter.message(), packetId -> acknowledged(packetId, 0)), letter);
        } catch (IOException linkDown) {
            settle(letter, Delivery.LOST);
        } catch (IllegalArgumentException e) {
            refuse(letter, Reason.TOPIC_INVALID);
        }
    }

    private boolean isWaiting() {
        return ordinary.bytes > 0 || replies.bytes > 0;
    }

    private @Nullable Letter take() {
        repliesNext = replies.bytes > 0 && (!repliesNext || ordinary.bytes == 0);
        return (repliesNext ? replies : ordinary).poll();
    }

    private void releaseAcks(int belowBytes) {
        while (replies.bytes < belowBytes && !withheldAcks.isEmpty()) {
            wire.acknowledge(withheldAcks.remove());
        }
    }

    private void refuse(Letter letter, int reasonCode) {
        afterUnlock.add(() -> refusals.log(letter.message().topic(), letter.packetBytes(), reasonCode));
        settle(letter, deliveryOf(reasonCode));
    }

    private void settle(Letter letter, Delivery delivery) {
        afterUnlock.add(() -> letter.delivery().complete(delivery));
    }

    private static Delivery deliveryOf(int refusalCode) {
        return refusalCode == Reason.PACKET_TOO_LARGE ? Delivery.TOO_LARGE : Delivery.REFUSED;
    }

    /** Queues that take turns, bounded together by the memory they hold. */
    private static final class Tray {
        private final Function<Message, String> queueOf;
        private final Map<String, Queue<Letter>> queues = new LinkedHashMap<>();
        private int bytes;

        Tray(Function<Message, String> queueOf) {
            this.queueOf = queueOf;
        }

        boolean offer(Letter letter) {
            if (bytes >= MAX_QUEUED_BYTES) {
                return false;
            }
            bytes += letter.packetBytes() + BOOKKEEPING_BYTES;
            return queues.computeIfAbsent(queueOf.apply(letter.message()), name -> new ArrayDeque<>(1))
                    .add(letter);
        }

        @Nullable
        Letter poll() {
            if (queues.isEmpty()) {
                return null;
            }
            String turn = queues.keySet().iterator().next();
            Queue<Letter> queue = Objects.requireNonNull(queues.remove(turn));
            Letter letter = queue.remove();
            if (!queue.isEmpty()) {
                queues.put(turn, queue);
            }
            bytes -= letter.packetBytes() + BOOKKEEPING_BYTES;
            return letter;
        }
    }
}
