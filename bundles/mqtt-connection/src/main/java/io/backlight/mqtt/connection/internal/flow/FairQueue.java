package io.backlight.mqtt.connection.internal.flow;

import io.backlight.api.mqtt.Message;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Function;

/** Queues that take turns, bounded together by the memory they hold. Not thread-safe. */
final class FairQueue {
    static final int MAX_BYTES = 8 << 20;

    private static final int BOOKKEEPING_BYTES = 128;

    private final Function<Message, String> queueOf;
    private final Map<String, Queue<PendingPublish>> queues = new LinkedHashMap<>();
    private int bytes;

    FairQueue(Function<Message, String> queueOf) {
        this.queueOf = queueOf;
    }

    int bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return queues.isEmpty();
    }

    boolean offer(PendingPublish pending) {
        if (bytes >= MAX_BYTES) {
            return false;
        }
        bytes += pending.packetBytes() + BOOKKEEPING_BYTES;
        return queues.computeIfAbsent(queueOf.apply(pending.message()), name -> new ArrayDeque<>(1))
                .add(pending);
    }

    /** The one whose turn it is. There must be one. */
    PendingPublish element() {
        return queues.values().iterator().next().element();
    }

    /** Takes the {@link #element}. */
    PendingPublish remove() {
        String turn = queues.keySet().iterator().next();
        Queue<PendingPublish> queue = Objects.requireNonNull(queues.remove(turn));
        PendingPublish pending = queue.remove();
        if (!queue.isEmpty()) {
            queues.put(turn, queue);
        }
        bytes -= pending.packetBytes() + BOOKKEEPING_BYTES;
        return pending;
    }
}
