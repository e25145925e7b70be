package io.backlight.cli.update;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.FleetClient;
import io.backlight.fleet.JsonValue;
import io.backlight.support.json.Json;
import io.backlight.support.topic.TopicFilters;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One connection for the requests to all gateways. Once lost, it is made anew by the next request. An answer counts only
 * on the asked gateway's own reply topic, where an ACL can keep other gateways from writing.
 */
public final class BrokerUpdateLink implements UpdateLink, AutoCloseable {
    private final BrokerOptions options;
    private final String clientId = "cli-" + UUID.randomUUID().toString().substring(24);
    private final Set<String> filters = new HashSet<>();
    private final AtomicLong requests = new AtomicLong();
    private final Map<Expected, CompletableFuture<JsonValue>> open = new ConcurrentHashMap<>();
    private FleetClient client;

    /** The topic has slashes for dots, as RabbitMQ delivers it. */
    private record Expected(String topic, String correlation) {
        static Expected on(String topic, String correlation) {
            return new Expected(TopicFilters.withSlashesForDots(topic), correlation);
        }
    }

    /** Only the first connection has to succeed. */
    public BrokerUpdateLink(BrokerOptions options) throws VerbFailure {
        this.options = options;

        try {
            client = connect();
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Exchange ask(String gateway, Map<String, ?> request, Duration wait) throws InterruptedException {
        String topic = options.root() + "/" + gateway + "/admin/update";
        Expected expected = Expected.on(replyTopic(gateway), clientId + "-" + requests.incrementAndGet());
        CompletableFuture<JsonValue> reply = new CompletableFuture<>();
        try {
            FleetClient link = connected(gateway);
            open.put(expected, reply);
            Delivery delivery = link.publish(new Message(
                    topic,
                    Json.write(request),
                    1,
                    false,
                    expected.correlation().getBytes(StandardCharsets.US_ASCII),
                    new Message.Request(replyTopic(gateway), wait)));
            if (delivery != Delivery.ACCEPTED) {
                return new Exchange(delivery, JsonValue.MISSING, "the broker did not take the message to " + topic);
            }
            return new Exchange(delivery, reply.get(wait.toNanos(), TimeUnit.NANOSECONDS), "the link was lost");
        } catch (TimeoutException | ExecutionException e) {
            return new Exchange(Delivery.ACCEPTED, JsonValue.MISSING, "no answer on " + topic);
        } catch (IOException e) {
            return new Exchange(Delivery.LOST, JsonValue.MISSING, String.valueOf(e.getMessage()));
        } finally {
            open.remove(expected);
        }
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void pause(Duration time) throws InterruptedException {
        Thread.sleep(time.toMillis());
    }

    @Override
    public synchronized void close() {
        client.close();
    }

    private String replyTopic(String gateway) {
        return options.root() + "/" + gateway + "/admin/update/reply";
    }

    private synchronized FleetClient connected(String gateway) throws IOException {
        try {
            client.requireConnected();
        } catch (IOException lost) {
            client.close();
            client = connect();
        }
        // Where a dot parts levels, one wildcard does not match. Other brokers may refuse this filter, at no loss.
        String filter = replyTopic(gateway.replaceAll("[^.]+", "+").replace('.', '/'));
        if (!filters.contains(filter)) {
            client.subscribe(List.of(filter), false);
            filters.add(filter);
        }
        return client;
    }

    private FleetClient connect() throws IOException {
        FleetClient link =
                FleetClient.connect(options, clientId, Duration.ZERO, Received.MAX_PAYLOAD_BYTES, this::receive);
        try {
            String filter = replyTopic("+");
            if (link.subscribe(List.of(filter), false).get(0) > 2) {
                throw new IOException(
                        "the broker refused the subscription to " + filter + "; check this user's rights");
            }
            filters.clear();
            filters.add(filter);
        } catch (IOException e) {
            link.close();
            throw e;
        }
        link.onEnd(() -> open.values().forEach(reply -> reply.complete(JsonValue.MISSING)));
        return link;
    }

    private void receive(Received message, Runnable acknowledge) {
        byte[] number = message.correlationData();
        CompletableFuture<JsonValue> reply = number == null
                ? null
                : open.get(Expected.on(message.topic(), new String(number, StandardCharsets.US_ASCII)));
        if (reply != null) {
            reply.complete(JsonValue.parse(message.payload()));
        }
        acknowledge.run();
    }
}
