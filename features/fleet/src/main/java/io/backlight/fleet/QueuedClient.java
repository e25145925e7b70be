package io.backlight.fleet;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A clean session whose messages wait until one thread takes them. */
public final class QueuedClient implements SurveyLink, AutoCloseable {
    /** An empty entry marks the end, and wakes whoever waits. */
    private final BlockingQueue<Optional<Received>> inbox = new LinkedBlockingQueue<>();

    private final FleetClient client;
    private volatile int cutAtBytes = Integer.MAX_VALUE;

    private QueuedClient(BrokerOptions options, String clientId, int maxPayloadBytes) throws IOException {
        client = FleetClient.connect(options, clientId, Duration.ZERO, maxPayloadBytes, (message, acknowledge) -> {
            inbox.add(Optional.of(cut(message)));
            acknowledge.run();
        });
        client.onEnd(() -> inbox.add(Optional.empty()));
    }

    public static QueuedClient connect(BrokerOptions options, String clientId, int maxPayloadBytes) throws IOException {
        return new QueuedClient(options, clientId, maxPayloadBytes);
    }

    @Override
    public List<Integer> subscribe(List<String> filters) throws IOException {
        return client.subscribe(filters, true);
    }

    @Override
    public void unsubscribe(List<String> filters) throws IOException {
        client.unsubscribe(filters);
    }

    @Override
    public Delivery publish(Message message) throws IOException {
        return client.publish(message);
    }

    @Override
    public void cutPayloadsAt(int bytes) {
        cutAtBytes = bytes;
    }

    @Override
    public Optional<Received> next(Duration patience) throws IOException {
        try {
            Optional<Received> next = inbox.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
            if (next != null && next.isPresent()) {
                return next;
            }
        } catch (InterruptedException e) {
            throw FleetClient.interrupted();
        }
        client.requireConnected();
        return Optional.empty();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void close() {
        client.close();
    }

    private Received cut(Received message) {
        int bytes = cutAtBytes;
        return message.payload().length <= bytes
                ? message
                : new Received(
                        message.topic(),
                        Arrays.copyOf(message.payload(), bytes + 1),
                        message.replayed(),
                        message.responseTopic(),
                        message.correlationData(),
                        message.expiresIn(),
                        message.packetId(),
                        message.redelivered());
    }
}
