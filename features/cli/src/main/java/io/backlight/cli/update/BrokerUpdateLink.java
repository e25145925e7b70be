package io.backlight.cli.update;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.FleetClient;
import io.backlight.fleet.JsonValue;
import io.backlight.support.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/** One connection for the requests to all gateways. Once lost, it is made anew by the next request. */
public final class BrokerUpdateLink implements UpdateLink, AutoCloseable {
    private final BrokerOptions options;
    private final String clientId = "cli-" + UUID.randomUUID().toString().substring(24);
    private final String replyTopic;
    private final AtomicLong requests = new AtomicLong();
    private final Map<String, CompletableFuture<JsonValue>> open = new ConcurrentHashMap<>();
    private FleetClient client;

    /** Only the first connection has to succeed. */
    public BrokerUpdateLink(BrokerOptions options) throws VerbFailure {
        this.options = options;
        replyTopic = options.root() + "/replies/" + clientId;
        try {
            client = connect();
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Exchange ask(String gateway, Map<String, ?> request, Duration wait) throws InterruptedException {
        String topic = options.root() + "/" + gateway + "/admin/update";
        String number = Long.toString(requests.incrementAndGet());
        CompletableFuture<JsonValue> reply = new CompletableFuture<>();
        try {
            FleetClient link = connected();
            open.put(number, reply);
            Delivery delivery = link.publish(new Message(
                    topic,
                    Json.write(request),
                    1,
                    false,
                    number.getBytes(StandardCharsets.US_ASCII),
                    new Message.Request(replyTopic, wait)));
            if (delivery != Delivery.ACCEPTED) {
                return new Exchange(delivery, JsonValue.MISSING, "the broker did not take the message to " + topic);
            }
            return new Exchange(delivery, reply.get(wait.toNanos(), TimeUnit.NANOSECONDS), "the link was lost");
        } catch (TimeoutException | ExecutionException e) {
            return new Exchange(Delivery.ACCEPTED, JsonValue.MISSING, "no answer on " + topic);
        } catch (IOException e) {
            return new Exchange(Delivery.LOST, JsonValue.MISSING, String.valueOf(e.getMessage()));
        } finally {
            open.remove(number);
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

    private synchronized FleetClient connected() throws IOException {
        try {
            client.requireConnected();
        } catch (IOException lost) {
            client.close();
            client = connect();
        }
        return client;
    }

    private FleetClient connect() throws IOException {
        FleetClient link =
                FleetClient.connect(options, clientId, Duration.ZERO, Received.MAX_PAYLOAD_BYTES, this::receive);
        try {
            if (link.subscribe(List.of(replyTopic), false).get(0) > 2) {
                throw new IOException(
                        "the broker refused the subscription to " + replyTopic + "; check this user's rights");
            }
        } catch (IOException e) {
            link.close();
            throw e;
        }
        link.onEnd(() -> open.values().forEach(reply -> reply.complete(JsonValue.MISSING)));
        return link;
    }

    private void receive(Received message, Runnable acknowledge) {
        byte[] number = message.correlationData();
        CompletableFuture<JsonValue> reply =
                number == null ? null : open.get(new String(number, StandardCharsets.US_ASCII));
        if (reply != null) {
            reply.complete(JsonValue.parse(message.payload()));
        }
        acknowledge.run();
    }
}
