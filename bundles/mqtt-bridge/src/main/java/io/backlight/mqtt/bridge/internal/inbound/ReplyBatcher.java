package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.bus.Lane;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Takes replies off a bus's thread, so that the bus can go on to the next display. Thread-safe. */
final class ReplyBatcher {
    /** Waking a thread for each reply would cost the bus as much as sending it. */
    private static final Duration GATHER = Duration.ofMillis(4);

    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final Debounce round;
    private volatile boolean stopped;

    ReplyBatcher(Lane lane) {
        round = new Debounce(lane, GATHER, this::deliver);
    }

    /** For so many replies. The last does not wait. */
    Executor forReplies(int count) {
        AtomicInteger left = new AtomicInteger(count);
        return reply -> take(reply, left.decrementAndGet() == 0);
    }

    private void take(Runnable reply, boolean last) {
        waiting.add(reply);
        if (last || stopped) {
            deliver();
        } else {
            round.ask();
        }
    }

    /** Delivers what waits, and from now on needs the lane no more. */
    void stop() {
        stopped = true;
        deliver();
    }

    private void deliver() {
        for (Runnable reply = waiting.poll(); reply != null; reply = waiting.poll()) {
            reply.run();
        }
    }
}
