package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.support.log.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Sends answers, under the Response Topic rule. Thread-safe. */
public final class ReplySender {
    private static final Log LOG = Log.of(ReplySender.class);
    private static final int MAX_KEPT_BYTES = 1 << 20;

    /** Where the answer to one request goes. It does not hold on to the request's payload. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Caller(@Nullable String responseTopic, byte @Nullable [] correlationData) {}

    private record Kept(Message message, CompletableFuture<Delivery> delivery) {}

    private final BridgeTopics topics;
    private final ConnectionHandle link;
    private final AtomicBoolean warned = new AtomicBoolean();
    private final List<Kept> kept = new ArrayList<>();
    private int keptBytes;

    public ReplySender(BridgeTopics topics, ConnectionHandle link) {
        this.topics = topics;
        this.link = link;
    }

    public Caller callerOf(Received request) {
        String topic = request.responseTopic();
        if (topic != null && !topics.allowsResponse(topic)) {
            if (!warned.getAndSet(true)) {
                LOG.warn("The Response Topic " + Text.quote(topic) + " is not allowed, so answers go to the usual reply"
                        + " topic; use one under " + topics.root() + "/replies/");
            }
            topic = null;
        }
        return new Caller(topic, request.correlationData());
    }

    /** An answer that the broker refuses at the Response Topic goes to the fallback, so that it is not lost. */
    public CompletionStage<Delivery> send(Caller caller, String fallbackTopic, byte[] payload) {
        String topic = Objects.requireNonNullElse(caller.responseTopic(), fallbackTopic);
        Message message = new Message(topic, payload, 1, false, caller.correlationData());
        CompletionStage<Delivery> sent = link.publishReply(message)
                .thenCompose(delivery ->
                        delivery == Delivery.LOST ? keep(message) : CompletableFuture.completedStage(delivery));
        return caller.responseTopic() == null
                ? sent
                : sent.thenCompose(delivery -> delivery == Delivery.REFUSED
                        ? send(new Caller(null, caller.correlationData()), fallbackTopic, payload)
                        : CompletableFuture.completedStage(delivery));
    }

    /** Gives the answers that met a lost link their one more try. */
    public void sendKept() {
        List<Kept> again;
        synchronized (this) {
            again = List.copyOf(kept);
            kept.clear();
            keptBytes = 0;
        }
        again.forEach(reply -> link.publishReply(reply.message()).thenAccept(reply.delivery()::complete));
    }

    private synchronized CompletionStage<Delivery> keep(Message message) {
        if (keptBytes >= MAX_KEPT_BYTES) {
            return CompletableFuture.completedStage(Delivery.LOST);
        }
        byte[] correlation = message.correlationData();
        keptBytes +=
                message.payload().length + message.topic().length() + (correlation == null ? 0 : correlation.length);
        Kept reply = new Kept(message, new CompletableFuture<>());
        kept.add(reply);
        return reply.delivery();
    }
}
