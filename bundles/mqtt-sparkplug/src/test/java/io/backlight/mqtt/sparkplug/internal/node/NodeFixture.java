package io.backlight.mqtt.sparkplug.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigId;
import io.backlight.api.display.Display;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodecTest;
import io.backlight.testkit.ListJournal;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.eclipse.tahu.message.model.SparkplugBPayload;
import org.junit.jupiter.api.io.TempDir;

/** An edge node on fake time, with a connection and a journal that do as the test says. */
abstract class NodeFixture implements Gateway {
    final ManualLane lane = new ManualLane();
    final RecordingConnection link = new RecordingConnection();
    final ListJournal journal = new ListJournal();
    final Map<String, Display> displays = new HashMap<>();
    Optional<String> primaryHost = Optional.empty();
    EdgeNode node;

    @TempDir
    Path data;

    @Override
    public String id() {
        return "gw";
    }

    @Override
    public String version() {
        return "1";
    }

    void start() {
        node = new EdgeNode(
                new NodeSettings(ConfigId.parse("backlight.sparkplug-a"), link, "plant", primaryHost),
                new NodeServices(this, displays, Optional::empty, lane, () -> Instant.EPOCH.plusNanos(lane.nanoTime())),
                data);
        node.use(journal);
        node.start();
        lane.run();
    }

    /** Gives the will of that CONNECT. */
    Message connect() {
        Message will = node.will();
        node.connected(link);
        lane.advance(Duration.ofSeconds(1));
        return will;
    }

    void receive(String topic, byte[] payload) {
        node.received(new Received("spBv1.0/" + topic, payload, false, null, null, null));
        lane.advance(Duration.ofMillis(500));
    }

    void happen(Occurrence occurrence) {
        journal.append(List.of(occurrence), Map.of());
        lane.run();
    }

    List<String> types() {
        return link.sent.stream()
                .map(message -> message.topic().split("/", -1)[2])
                .toList();
    }

    /** Each value that the metric has had in messages of this type. */
    List<Object> values(String type, String metric) {
        return link.sent.stream()
                .filter(message -> message.topic().contains("/" + type + "/"))
                .flatMap(message -> decode(message).getMetrics().stream())
                .filter(each -> each.getName().equals(metric))
                .map(each -> each.getValue())
                .toList();
    }

    static SparkplugBPayload decode(Message message) {
        try {
            return PayloadCodecTest.decode(message.payload());
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    static final class RecordingConnection implements Connector.Broker, Connection {
        final List<Message> sent = new ArrayList<>();
        List<String> urls = List.of("tcp://a");
        boolean answers = true;
        boolean grants = true;
        final List<String> filters = new ArrayList<>();
        Function<Message, Delivery> verdict = message -> Delivery.ACCEPTED;
        int toLose;
        int serversLeft;

        @Override
        public String url() {
            return String.join(",", urls);
        }

        @Override
        public List<String> urls() {
            return urls;
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            assertThat(sessionExpiry).isZero();
            return this;
        }

        @Override
        public CompletionStage<Delivery> publish(Message message) {
            Delivery delivery = verdict.apply(message);
            if (delivery != Delivery.ACCEPTED) {
                return CompletableFuture.completedStage(delivery);
            }
            sent.add(message);
            return CompletableFuture.completedStage(toLose-- > 0 ? Delivery.LOST : Delivery.ACCEPTED);
        }

        @Override
        public CompletionStage<Delivery> publishReply(Message message) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletionStage<Boolean> subscribe(List<String> wanted) {
            filters.addAll(wanted);
            return CompletableFuture.completedStage(grants);
        }

        @Override
        public CompletionStage<Boolean> unsubscribe(List<String> filters) {
            return answers ? CompletableFuture.completedStage(true) : new CompletableFuture<>();
        }

        @Override
        public void nextServer() {
            serversLeft++;
        }

        @Override
        public void reconnect() {}

        @Override
        public void stopReceiving() {}

        @Override
        public void close() {}
    }
}
