package io.backlight.itests.benchmarks.driver;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A client that publishes and times what comes back. */
public final class TimingClient implements AutoCloseable {
    /** A message, and {@link System#nanoTime} when it came. */
    public record Arrival(String topic, String payload, long nanos) {}

    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
    private final BareClient peer;

    public TimingClient(Mosquitto broker, String... filters) {
        peer = new BareClient(
                broker.url(), (topic, payload) -> arrivals.add(new Arrival(topic, payload, System.nanoTime())));
        Arrays.stream(filters).forEach(peer::subscribe);
    }

    public void publish(String topic, String payload) {
        peer.publish(topic, payload);
    }

    public Arrival next() {
        Optional<Arrival> arrival = Sandbox.io(() -> Optional.ofNullable(arrivals.poll(3, TimeUnit.MINUTES)));
        return arrival.orElseThrow(() -> new IllegalStateException("no message for three minutes"));
    }

    /** The last of so many messages that have the text in them. Others are passed over. */
    public Arrival await(int count, String text) {
        for (int seen = 0; ; ) {
            Arrival arrival = next();
            if (arrival.payload().contains(text) && ++seen == count) {
                return arrival;
            }
        }
    }

    /** Milliseconds from a command to the last of its replies, all of which must be ok. */
    public double command(String topic, Object payload, int replies) {
        long start = System.nanoTime();
        publish(topic, payload.toString());
        long end = start;
        for (int reply = 0; reply < replies; reply++) {
            Arrival arrival = next();
            if (!arrival.payload().contains("\"ok\":true")) {
                throw new IllegalStateException(arrival.toString());
            }
            end = arrival.nanos();
        }
        return (end - start) / 1e6;
    }

    @Override
    public void close() {
        peer.close();
    }
}
