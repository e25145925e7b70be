package io.backlight.fleet;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.standalone.BrokerAccess;
import io.backlight.mqtt.connection.standalone.SingleConnection;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * One connection to the broker, with calls that wait for its answer. They throw {@link IOException}, with words for the
 * user, once the connection is lost or the broker fails to answer. Thread-safe.
 */
public final class FleetClient implements AutoCloseable {
    /** Is given the messages one at a time, and must not block. */
    public interface MessageSink {
        /**
         * Takes one message.
         *
         * @param acknowledge to be run, from any thread, in the order of the messages
         * @throws IOException to take neither this message nor any later one, which ends the connection
         */
        void accept(Received message, Runnable acknowledge) throws IOException;
    }

    private final Duration timeout;
    private final CompletableFuture<Boolean> connected = new CompletableFuture<>();
    private final CompletableFuture<String> end = new CompletableFuture<>();
    private final SingleConnection connection;

    private FleetClient(
            BrokerOptions options,
            boolean leads,
            String clientId,
            Duration sessionExpiry,
            int maxPayloadBytes,
            MessageSink sink) {
        timeout = options.timeout();
        BrokerAccess access = options.access();
        try {
            connection = new SingleConnection(
                    access, leads, clientId, sessionExpiry, maxPayloadBytes, new ConnectionEvents(sink));
        } catch (IllegalArgumentException e) {
            throw new InvalidOptionException(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Returns once the broker has accepted the connection.
     *
     * @param sessionExpiry zero for a clean session
     * @param maxPayloadBytes a longer payload is cut off one byte past this
     */
    public static FleetClient connect(
            BrokerOptions options, String clientId, Duration sessionExpiry, int maxPayloadBytes, MessageSink sink)
            throws IOException {
        return connect(options, false, clientId, sessionExpiry, maxPayloadBytes, sink);
    }

    /** The same. One that {@code leads} chooses the server of a list for all connections with these options. */
    public static FleetClient connect(
            BrokerOptions options,
            boolean leads,
            String clientId,
            Duration sessionExpiry,
            int maxPayloadBytes,
            MessageSink sink)
            throws IOException {
        FleetClient client = new FleetClient(options, leads, clientId, sessionExpiry, maxPayloadBytes, sink);
        try {
            // The connection has its own time limit, for each server of a list.
            if (!client.connected.get()) {
                client.requireConnected();
            }
            return client;
        } catch (InterruptedException e) {
            client.close();
            throw interrupted();
        } catch (IOException | ExecutionException e) {
            client.close();
            throw new IOException(e.getMessage());
        }
    }

    public boolean hasSharedSubscriptions() {
        return connection.hasSharedSubscriptions();
    }

    /**
     * Gives the broker's reason code for each filter: the QoS that it grants or, from 0x80, a refusal.
     *
     * @param retained whether the retained messages are wanted too
     */
    public List<Integer> subscribe(List<String> filters, boolean retained) throws IOException {
        List<Integer> codes = await(connection.subscribe(filters, retained));
        if (codes.size() != filters.size()) {
            throw unanswered();
        }
        return codes;
    }

    public void unsubscribe(List<String> filters) throws IOException {
        if (!await(connection.unsubscribe(filters))) {
            throw unanswered();
        }
    }

    public Delivery publish(Message message) throws IOException {
        return await(connection.publish(message));
    }

    public void requireConnected() throws IOException {
        if (end.isDone()) {
            throw new IOException(end.join());
        }
    }

    /** Runs the action when the connection has ended, or at once if it has. */
    public void onEnd(Runnable action) {
        var unused = end.thenRun(action);
    }

    /** Gives the reason. */
    public String awaitEnd() throws InterruptedException {
        try {
            return end.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException("the end is never exceptional", e);
        }
    }

    @Override
    public void close() {
        connection.close();
    }

    static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted");
    }

    private <T> T await(CompletableFuture<T> answer) throws IOException {
        try {
            T result = answer.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
            requireConnected();
            return result;
        } catch (InterruptedException e) {
            throw interrupted();
        } catch (ExecutionException | TimeoutException e) {
            throw unanswered();
        }
    }

    /** A request fails a moment before the end that caused it is told. */
    private IOException unanswered() {
        return new IOException(end.copy()
                .completeOnTimeout(
                        "the broker did not answer within " + timeout.toSeconds() + " s", 200, TimeUnit.MILLISECONDS)
                .join());
    }

    private final class ConnectionEvents implements SingleConnection.Listener {
        private final MessageSink sink;

        ConnectionEvents(MessageSink sink) {
            this.sink = sink;
        }

        @Override
        public void connected() {
            connected.complete(true);
        }

        @Override
        public void received(Received message, Runnable acknowledge) {
            try {
                if (!end.isDone()) {
                    sink.accept(message, acknowledge);
                }
            } catch (IOException e) {
                end.complete(String.valueOf(e.getMessage()));
            }
        }

        @Override
        public void ended(String why) {
            end.complete(BrokerOptions.inOptions(why));
            connected.complete(false);
        }
    }
}
