package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Received;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/**
 * Gathers the commands that waited at the broker, so that they can be carried out as one. It holds them until the
 * displays have started too, and keeps their order. Thread-safe.
 *
 * <p>MQTT does not mark the end of a session's queue. It is taken to have ended once the broker has answered the
 * subscription and commands have paused. A pause may be a stall, of the broker or of this process, so it counts only if
 * the broker answers one more question with no command before the answer.
 */
final class BacklogBuffer {
    static final Duration PAUSE = Duration.ofMillis(200);

    /** A steady stream of commands never pauses. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

    static final int MAX_HELD_BYTES = 8 << 20;

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);
    private static final int BOOKKEEPING_BYTES = 512;

    /** Where messages go on to. Called with no lock held. */
    interface Receiver {
        void one(Received message);

        /** Nothing else is handed over until the stage has completed. */
        CompletionStage<?> backlog(List<Received> messages);

        /** The oldest message, for which there is no more room. */
        void overflow(Received message);
    }

    private record Held(Received message, long sinceNanos) {
        int bytes() {
            byte[] correlation = message.correlationData();
            String responseTopic = message.responseTopic();
            return BOOKKEEPING_BYTES
                    + message.payload().length
                    + (correlation == null ? 0 : correlation.length)
                    + (responseTopic == null ? 0 : responseTopic.length());
        }
    }

    private final Lane lane;
    private final Receiver next;
    private final Supplier<CompletionStage<?>> roundTrip;
    private final Queue<Held> held = new ArrayDeque<>();
    private int heldBytes;
    private boolean displaysStarted;
    private boolean awaitsADisplay;
    private boolean gathering;
    private boolean releasing;
    private long connectedAtNanos;
    private long lastCommandAtNanos;
    private long pauseNanos;
    /** Counts the pauses that have begun. */
    private long pause;

    private long confirmedPause;
    private Lane.Timer timer = () -> {};

    /** @param roundTrip asks the broker something; completes when all that it sent before its answer has been offered */
    BacklogBuffer(Lane lane, Receiver next, Supplier<CompletionStage<?>> roundTrip) {
        this.lane = lane;
        this.roundTrip = roundTrip;
        this.next = next;
    }

    /** To be called before the link's first message. */
    synchronized void connected() {
        gathering = true;
        connectedAtNanos = lane.nanoTime();
        expectPause(LONGEST_WAIT.toNanos());
    }

    /** On a slow link a backlog comes in bursts, a round trip apart. */
    synchronized void subscribed() {
        long roundTripNanos = held.isEmpty() ? 0 : lane.nanoTime() - connectedAtNanos;
        expectPause(Math.max(PAUSE.toNanos(), Math.min(2 * roundTripNanos, LONGEST_PAUSE.toNanos())));
    }

    /**
     * Passes the message on, now or later.
     *
     * @param ready whether what it is for has started
     * @param isCommand false for a question, which may be asked steadily and so says nothing of the backlog's end
     */
    void offer(Received message, boolean ready, boolean isCommand) {
        List<Received> overflow = new ArrayList<>(0);
        boolean pass;
        synchronized (this) {
            pass = !gathering && !releasing && held.isEmpty() && (ready || displaysStarted);
            if (!pass) {
                Held latest = new Held(message, lane.nanoTime());
                held.add(latest);
                heldBytes += latest.bytes();
                awaitsADisplay |= !ready;
                if (isCommand) {
                    beginPause();
                }
                while (releasing && heldBytes > MAX_HELD_BYTES) {
                    Held oldest = held.remove();
                    heldBytes -= oldest.bytes();
                    overflow.add(oldest.message());
                }
            }
        }
        if (pass) {
            next.one(message);
        } else {
            overflow.forEach(next::overflow);
            release();
        }
    }

    void displaysStarted() {
        synchronized (this) {
            displaysStarted = true;
        }
        release();
    }

    /** Passes on what is held, without the lane. */
    void finish() {
        synchronized (this) {
            gathering = false;
        }
        displaysStarted();
    }

    private void expectPause(long nanos) {
        pauseNanos = nanos;
        beginPause();
        checkEndIn(nanosToEnd());
    }

    private void beginPause() {
        lastCommandAtNanos = lane.nanoTime();
        pause++;
    }

    private void checkEndIn(long nanos) {
        timer.cancel();
        timer = lane.schedule(Lane.Priority.COMMAND, nanos, this::checkEnd);
    }

    private long nanosToEnd() {
        return Math.max(0, Math.min(lastCommandAtNanos - lane.nanoTime() + pauseNanos, nanosToLongestWait()));
    }

    private long nanosToLongestWait() {
        return connectedAtNanos - lane.nanoTime() + LONGEST_WAIT.toNanos();
    }

    private void checkEnd() {
        long present;
        boolean inDoubt;
        synchronized (this) {
            long left = nanosToEnd();
            if (left > 0) {
                checkEndIn(left);
                return;
            }
            present = pause;
            long patience = nanosToLongestWait();
            inDoubt = gathering && !held.isEmpty() && confirmedPause != present && patience > 0;
            gathering = inDoubt;
            if (inDoubt) {
                checkEndIn(patience);
            }
        }
        if (inDoubt) {
            var unused = roundTrip.get().thenRun(() -> confirm(present));
        } else {
            release();
        }
    }

    private synchronized void confirm(long asked) {
        if (gathering) {
            confirmedPause = asked;
            checkEndIn(0);
        }
    }

    /** A loop, so that a flood of messages that come meanwhile does not recurse. */
    private void release() {
        for (List<Received> backlog = takeIfDue(); !backlog.isEmpty(); backlog = takeIfDue()) {
            CompletableFuture<?> handedOver = next.backlog(backlog).toCompletableFuture();
            if (!handedOver.isDone()) {
                var unused = handedOver.whenComplete((done, failure) -> {
                    released();
                    release();
                });
                return;
            }
            released();
        }
    }

    private synchronized List<Received> takeIfDue() {
        boolean due = heldBytes > MAX_HELD_BYTES || (!gathering && (displaysStarted || !awaitsADisplay));
        if (releasing || held.isEmpty() || !due) {
            return List.of();
        }
        long now = lane.nanoTime();
        List<Received> backlog = held.stream()
                .map(each -> aged(each.message(), now - each.sinceNanos()))
                .toList();
        held.clear();
        heldBytes = 0;
        awaitsADisplay = false;
        releasing = true;
        return backlog;
    }

    private synchronized void released() {
        releasing = false;
    }

    private static Received aged(Received message, long nanos) {
        Duration left = message.expiresIn();
        return new Received(
                message.topic(),
                message.payload(),
                message.replayed(),
                message.responseTopic(),
                message.correlationData(),
                left == null ? null : left.minusNanos(Math.min(nanos, left.toNanos())),
                message.packetId(),
                message.redelivered());
    }
}
