package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Subscription;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.mqtt.sparkplug.internal.payload.Metric.Sample;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** One MQTT session, which numbers its messages. Used on the node's lane, but for {@link #end}. */
final class SequencedSession {
    private static final int SEQ_COUNT = 256;

    private final Connection connection;
    private final long bdSeq;
    private final InstantSource clock;
    private int seq;
    private CompletionStage<Boolean> written = CompletableFuture.completedStage(true);
    private volatile boolean ended;

    SequencedSession(Connection connection, long bdSeq, InstantSource clock) {
        this.connection = connection;
        this.bdSeq = bdSeq;
        this.clock = clock;
    }

    long bdSeq() {
        return bdSeq;
    }

    /** Any thread may call this. Nothing more is sent, since it would go out in the next session. */
    void end() {
        ended = true;
    }

    boolean isEnded() {
        return ended;
    }

    /** Asks once; the connection logs a refusal. */
    void subscribe(String filter) {
        connection.subscribe(List.of(filter));
    }

    void keepSubscribed(List<String> filters, Consumer<List<Subscription>> onAnswer) {
        connection.keepSubscribed(filters, onAnswer);
    }

    /**
     * Completes, on any thread, with whether the broker has read all so far. Data goes at QoS 0, which nobody
     * acknowledges; but a broker reads in order, and answers an UNSUBSCRIBE whatever it allows.
     */
    CompletionStage<Boolean> read(String unusedTopic) {
        return written.thenCompose(whole -> whole && !ended
                ? connection.unsubscribe(List.of(unusedTopic))
                : CompletableFuture.completedStage(false));
    }

    /** Ends with the node's death, and has the connection go on to the next server. */
    void leave() {
        if (!ended) {
            end();
            connection.nextServer();
        }
    }

    void restartCount() {
        seq = 0;
        written = CompletableFuture.completedStage(true);
    }

    void sendBirth(String topic, List<Metric> metrics) {
        Instant now = clock.instant();
        send(topic, metrics.stream().map(metric -> metric.at(now)).toList(), true);
    }

    CompletionStage<Delivery> send(String topic, List<Sample> samples) {
        return send(topic, samples, false);
    }

    /** Completes, on any thread, once all so far has left: with false if the link dropped any since the count began. */
    CompletionStage<Boolean> written() {
        return written;
    }

    private CompletionStage<Delivery> send(String topic, List<Sample> samples, boolean birth) {
        byte[] payload = PayloadCodec.encode(clock.instant(), OptionalInt.of(seq), samples, birth);
        seq = (seq + 1) % SEQ_COUNT;
        CompletionStage<Delivery> delivery = ended
                ? CompletableFuture.completedStage(Delivery.LOST)
                : connection.publish(new Message(topic, payload, 0, false, null));
        written = written.thenCombine(delivery, (earlier, result) -> earlier && result != Delivery.LOST);
        return delivery;
    }
}
