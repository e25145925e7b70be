package io.backlight.hub.ingest;

import io.backlight.api.mqtt.Received;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.FleetClient;
import io.backlight.hub.db.Micros;
import io.backlight.hub.store.FleetUpdate;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Opens connections whose messages are decoded, written, and then acknowledged. Thread-safe. */
final class MessageIntake {
    private final BrokerOptions broker;
    private final MessageDecoder decoder;
    private final BatchWriter writer;
    private final IngestCounters counters;
    private final InstantSource clock;
    private final AtomicLong lastHeard = new AtomicLong();

    MessageIntake(BrokerOptions broker, BatchWriter writer, IngestCounters counters, InstantSource clock) {
        this.broker = broker;
        this.writer = writer;
        this.counters = counters;
        this.clock = clock;
        decoder = new MessageDecoder(broker.root());
    }

    /** Now, in microseconds; never twice the same, so that it orders what is heard. */
    long stamp() {
        long now = Micros.of(clock.instant());
        // After the clock was set back it follows the clock, as the database expects.
        return lastHeard.updateAndGet(last -> last >= now && last - now < 1_000_000 ? last + 1 : now);
    }

    /**
     * Connects, once there is room for what may come.
     *
     * @param leads whether it chooses the server of a list for all of the hub's connections
     * @param onCommitted told of the updates in each message, of which a skipped one has none
     */
    FleetClient open(boolean leads, String clientId, Duration sessionExpiry, Consumer<List<FleetUpdate>> onCommitted)
            throws IOException, InterruptedException {
        writer.awaitRoom();
        return FleetClient.connect(
                broker,
                leads,
                clientId,
                sessionExpiry,
                MessageDecoder.MAX_INFO_BYTES,
                (message, acknowledge) -> take(message, acknowledge, onCommitted));
    }

    /** For a retained message that a survey could not use: logs and counts it as if it had come live. */
    void skip(String topic, byte[] payload) {
        decode(topic, payload);
    }

    /** A skipped message waits its turn too, as MQTT wants acknowledgements in order. */
    private void take(Received message, Runnable acknowledge, Consumer<List<FleetUpdate>> onCommitted)
            throws IOException {
        List<FleetUpdate> updates = decode(message.topic(), message.payload());
        boolean taken = writer.offer(updates, updates.isEmpty() ? 0 : message.payload().length, () -> {
            acknowledge.run();
            onCommitted.accept(updates);
        });
        if (!taken) {
            throw new IOException("left the broker until the database has caught up");
        }
    }

    private List<FleetUpdate> decode(String topic, byte[] payload) {
        try {
            return decoder.decode(topic, payload, stamp()).map(List::of).orElse(List.of());
        } catch (UnusableMessageException e) {
            counters.skipped(topic, e);
            return List.of();
        }
    }
}
