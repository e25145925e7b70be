package io.backlight.cli.broker;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.FleetClient;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.QueuedClient;
import io.backlight.support.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A connection as one thread sees it: topics below the root, and messages taken in turn. */
public final class BrokerClient implements AutoCloseable {
    /** Room for the {@code info} of a gateway with thousands of displays. */
    private static final int MAX_PAYLOAD_BYTES = 16 << 20;

    private static final int FIRST_REFUSAL = 0x80;

    private final BrokerOptions options;
    private final String root;
    private final Duration timeout;
    private final String clientId = "cli-" + Long.toUnsignedString(new java.security.SecureRandom().nextLong(), 36);
    private final BlockingQueue<Optional<Incoming>> inbox = new LinkedBlockingQueue<>();
    private final BlockingQueue<Optional<Incoming>> replies = new LinkedBlockingQueue<>();
    private final FleetClient link;
    private int requests;

    /** A message, with the levels of its topic below the root. */
    public record Incoming(List<String> levels, Received message) {
        public String text() {
            return new String(message.payload(), StandardCharsets.UTF_8);
        }

        public JsonValue json() {
            return JsonValue.parse(message.payload());
        }
    }

    public BrokerClient(BrokerOptions options) throws VerbFailure {
        this.options = options;
        root = options.root();
        timeout = options.timeout();
        link = call(() -> FleetClient.connect(options, clientId, Duration.ZERO, MAX_PAYLOAD_BYTES, this::receive));
        // An empty entry wakes whoever waits.
        link.onEnd(() -> {
            inbox.add(Optional.empty());
            replies.add(Optional.empty());
        });
    }

    /** A second connection, for reading the fleet. A broker that ends it over a refusal leaves this one alone. */
    public QueuedClient connectAgain() throws IOException {
        return QueuedClient.connect(options, clientId + "r", MAX_PAYLOAD_BYTES);
    }

    public String root() {
        return root;
    }

    public Duration timeout() {
        return timeout;
    }

    /** Asks for the retained messages too. Of a wildcard over the fleet, a broker may give only a part. */
    public void subscribe(String... filters) throws VerbFailure {
        subscribe(true, filters);
    }

    /** Asks only for what is published from now on. */
    public void follow(String... filters) throws VerbFailure {
        subscribe(false, filters);
    }

    private void subscribe(boolean retained, String... filters) throws VerbFailure {
        List<String> whole =
                Arrays.stream(filters).map(filter -> root + "/" + filter).toList();
        if (call(() -> link.subscribe(whole, retained)).stream().anyMatch(code -> code >= FIRST_REFUSAL)) {
            throw new VerbFailure(VerbFailure.REFUSED, "the broker refused a subscription; check this user's rights");
        }
    }

    /** The next message that is not a reply, unless the deadline passes first. */
    public Optional<Incoming> next(Deadline deadline) throws VerbFailure {
        return take(inbox, deadline);
    }

    /** Sends a request and gives its reply, be that a refusal. */
    public JsonValue ask(String topic, Map<String, ?> request) throws VerbFailure {
        send(topic, request);
        return nextReply(Deadline.after(timeout))
                .orElseThrow(() -> new VerbFailure(
                        VerbFailure.NO_ANSWER,
                        "no answer on " + root + "/" + topic + " within " + timeout.toSeconds()
                                + " s; check with 'backlight list' that the gateway is online"
                                + (topic.contains("/config/") ? ", and that it has remote.config = true" : "")));
    }

    public void send(String topic, Map<String, ?> request) throws VerbFailure {
        if (requests++ == 0) {
            subscribe("replies/" + clientId);
        }
        send(topic, request, "replies/" + clientId);
    }

    /** Sends a request that is to be answered on a topic of the caller's choice, to which the caller subscribes. */
    public void send(String topic, Map<String, ?> request, String responseTopic) throws VerbFailure {
        Message.Request answerTo = new Message.Request(root + "/" + responseTopic, timeout);
        Delivery delivery = call(() ->
                link.publish(new Message(root + "/" + topic, Json.write(request), 1, false, correlation(), answerTo)));
        if (delivery != Delivery.ACCEPTED) {
            throw new VerbFailure(
                    delivery == Delivery.LOST ? VerbFailure.NO_ANSWER : VerbFailure.REFUSED,
                    "the broker did not take the message to " + root + "/" + topic);
        }
    }

    /** The next reply to the latest request, unless the deadline passes first. */
    public Optional<JsonValue> nextReply(Deadline deadline) throws VerbFailure {
        Optional<Incoming> reply;
        do {
            reply = take(replies, deadline);
        } while (reply.isPresent() && !Arrays.equals(reply.get().message().correlationData(), correlation()));
        return reply.map(Incoming::json);
    }

    @Override
    public void close() {
        link.close();
    }

    private byte[] correlation() {
        return Integer.toString(requests).getBytes(StandardCharsets.US_ASCII);
    }

    private Optional<Incoming> take(BlockingQueue<Optional<Incoming>> queue, Deadline deadline) throws VerbFailure {
        try {
            Optional<Incoming> next = queue.poll(deadline.leftNanos(), TimeUnit.NANOSECONDS);
            if (next != null && next.isPresent()) {
                return next;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new VerbFailure(VerbFailure.NO_ANSWER, "interrupted");
        }
        return call(() -> {
            link.requireConnected();
            return Optional.empty();
        });
    }

    private void receive(Received message, Runnable acknowledge) {
        if (message.topic().startsWith(root + "/")) {
            List<String> levels =
                    List.of(message.topic().substring(root.length() + 1).split("/", -1));
            boolean reply = levels.equals(List.of("replies", clientId));
            (reply ? replies : inbox).add(Optional.of(new Incoming(levels, message)));
        }
        acknowledge.run();
    }

    private static <T> T call(BrokerCall<T> step) throws VerbFailure {
        try {
            return step.run();
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, String.valueOf(e.getMessage()));
        }
    }

    private interface BrokerCall<T> {
        T run() throws IOException;
    }
}
