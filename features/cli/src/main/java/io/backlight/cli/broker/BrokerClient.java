package io.backlight.cli.broker;

import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.cli.model.JsonValue;
import io.backlight.cli.model.VerbFailure;
import io.backlight.mqtt.connection.standalone.SingleConnection;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection as one thread sees it: topics below the root, and messages taken in turn. */
public final class BrokerClient implements AutoCloseable {
    private final String root;
    private final Duration timeout;
    private final String clientId = "cli-" + Long.toUnsignedString(new java.security.SecureRandom().nextLong(), 36);
    private final BlockingQueue<Optional<Incoming>> inbox = new LinkedBlockingQueue<>();
    private final BlockingQueue<Optional<Incoming>> replies = new LinkedBlockingQueue<>();
    private final CompletableFuture<Boolean> connected = new CompletableFuture<>();
    private final SingleConnection link;
    private volatile @Nullable String ended;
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
        root = options.root();
        timeout = options.timeout();
        Settings settings = options.settings();
        try {
            link = new SingleConnection(settings, clientId, new Listener());
        } catch (IllegalArgumentException e) {
            throw new VerbFailure(
                    VerbFailure.USAGE,
                    settings.problems().stream()
                            .findFirst()
                            .map(problem -> BrokerOptions.option(problem.key()) + " "
                                    + BrokerOptions.inOptions(problem.message()))
                            .orElse(String.valueOf(e.getMessage())));
        }
        if (!connected.join()) {
            link.close();
            requireLink();
        }
    }

    public String root() {
        return root;
    }

    public Duration timeout() {
        return timeout;
    }

    public void subscribe(String... filters) throws VerbFailure {
        if (!complete(link.subscribe(
                Arrays.stream(filters).map(filter -> root + "/" + filter).toList()))) {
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
        Message.Request answerTo = new Message.Request(root + "/replies/" + clientId, timeout);
        Delivery delivery = complete(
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
        requireLink();
        return Optional.empty();
    }

    private <T> T complete(CompletableFuture<T> step) throws VerbFailure {
        try {
            T result = step.orTimeout(timeout.toSeconds(), TimeUnit.SECONDS).join();
            requireLink();
            return result;
        } catch (CompletionException e) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER, "the broker did not answer within " + timeout.toSeconds() + " s");
        }
    }

    private void requireLink() throws VerbFailure {
        String why = ended;
        if (why != null) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, BrokerOptions.inOptions(why));
        }
    }

    private final class Listener implements SingleConnection.Listener {
        @Override
        public void connected() {
            connected.complete(true);
        }

        @Override
        public void received(Received message) {
            List<String> levels =
                    List.of(message.topic().substring(root.length() + 1).split("/", -1));
            boolean reply = levels.equals(List.of("replies", clientId));
            (reply ? replies : inbox).add(Optional.of(new Incoming(levels, message)));
        }

        /** An empty entry wakes whoever waits. */
        @Override
        public void ended(String why) {
            ended = why;
            connected.complete(false);
            inbox.add(Optional.empty());
            replies.add(Optional.empty());
        }
    }
}
