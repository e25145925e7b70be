package io.backlight.mqtt.bridge.internal;

import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.api.mqtt.Received;
import io.backlight.api.mqtt.Subscription;
import io.backlight.support.topic.TopicFilters;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** A connector, its broker and its connection in one, which answers each publish at once. */
public final class FakeBroker implements Connector, Connection {
    public final List<Message> accepted = new ArrayList<>();
    public final Map<String, String> retained = new TreeMap<>();
    public final List<String> filters = new ArrayList<>();
    /** The filters that the session holds. */
    public final Set<String> session = new HashSet<>();
    /** The one that is connected, or will be. */
    public String server;

    public Function<Message, Delivery> verdict = message -> Delivery.ACCEPTED;
    public Predicate<Message> objectsToContent = message -> false;
    public Predicate<String> grants = filter -> true;
    public ConnectionListener listener;
    int opened;

    private final List<Runnable> answers = new ArrayList<>();
    private boolean up;

    @Override
    public Broker read(Settings settings) {
        List<String> urls = List.of(settings.text("url").split(", "));
        return new Address(urls, urls.get(0), this);
    }

    private record Address(List<String> urls, String first, FakeBroker broker) implements Broker {
        @Override
        public String url() {
            return String.join(", ", urls);
        }

        @Override
        public Broker startingWith(String url) {
            return new Address(urls, url, broker);
        }

        @Override
        public Connection openBeside(String url, String clientId, ConnectionListener listener) {
            FakeBroker side = new FakeBroker();
            side.listener = broker.listener;
            return side;
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            broker.listener = listener;
            broker.server = first;
            broker.opened++;
            return broker;
        }
    }

    public void connect() {
        up = true;
        listener.connected(this);
    }

    @Override
    public void reconnect() {
        up = false;
        answers.clear();
        listener.lost();
    }

    public void deliver(String topic, String payload, String responseTopic) {
        listener.received(
                new Received(topic, payload.getBytes(StandardCharsets.UTF_8), false, responseTopic, null, null));
    }

    public List<String> payloads(String filter) {
        return accepted.stream()
                .filter(message -> TopicFilters.matches(filter, message.topic()))
                .map(FakeBroker::text)
                .toList();
    }

    public static String text(Message message) {
        return new String(message.payload(), StandardCharsets.UTF_8);
    }

    @Override
    public CompletionStage<Delivery> publish(Message message) {
        Delivery delivery = up ? verdict.apply(message) : Delivery.LOST;
        if (delivery == Delivery.ACCEPTED) {
            accepted.add(message);
            if (message.retain()) {
                retained.compute(message.topic(), (topic, old) -> message.payload().length == 0 ? null : text(message));
            }
        }
        return CompletableFuture.completedStage(delivery);
    }

    @Override
    public CompletionStage<Delivery> publishReply(Message message) {
        return publish(message);
    }

    @Override
    public CompletionStage<Boolean> subscribe(List<String> wanted) {
        filters.addAll(wanted);
        return CompletableFuture.completedStage(up);
    }

    @Override
    public CompletionStage<Receipt> publishWithReceipt(Message message) {
        return objectsToContent.test(message)
                ? CompletableFuture.completedStage(new Receipt(Delivery.REFUSED, true, "payload format invalid"))
                : publish(message).thenApply(Receipt::of);
    }

    @Override
    public void keepSubscribed(List<String> wanted, Consumer<List<Subscription>> onAnswer) {
        filters.addAll(wanted);
        wanted.stream().filter(grants).forEach(session::add);
        Runnable answer = () -> onAnswer.accept(wanted.stream()
                .map(filter -> new Subscription(filter, grants.test(filter), grants.test(filter) ? "" : "quota"))
                .toList());
        if (up) {
            answers.add(answer);
            answer.run();
        }
    }

    @Override
    public CompletionStage<Boolean> unsubscribe(List<String> unwanted) {
        if (up) {
            unwanted.forEach(session::remove);
        }
        return CompletableFuture.completedStage(up);
    }

    @Override
    public Optional<String> server() {
        return Optional.of(server).filter(url -> up);
    }

    /** As when the connection has asked again. */
    public void grantAll() {
        grants = filter -> true;
        answers.forEach(Runnable::run);
    }

    @Override
    public void stopReceiving() {}

    @Override
    public void close() {
        publish(listener.will());
        up = false;
    }
}
