package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.config.NodeSettings;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodecTest;

import static io.backlight.mqtt.sparkplug.internal.payload.PayloadCodecTest.decode;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigId;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Connector;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.testkit.ManualLane;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.eclipse.tahu.message.model.MetricDataType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a real broker cannot be made to do on cue. The rest is tested against Mosquitto. */
class EdgeNodeTest {
    @TempDir
    Path data;

    private final ManualLane lane = new ManualLane();
    private final Link link = new Link();
    private final Events journal = new Events();
    private EdgeNode node;

    @BeforeEach
    void start() {
        Gateway gateway = new Gateway() {
            @Override
            public String id() {
                return "gw";
            }

            @Override
            public String version() {
                return "1";
            }
        };
        node = new EdgeNode(
                new NodeSettings(ConfigId.parse("backlight.sparkplug-a"), link, "plant", Optional.empty()),
                new NodeServices(gateway, Map.of(), lane, () -> Instant.EPOCH),
                data);
        node.use(journal);
        node.start();
        lane.run();
    }

    private void connect() {
        node.connected(link);
        lane.advance(Duration.ofSeconds(1));
    }

    private Object bdSeqOfWill() throws Exception {
        return decode(node.will().payload()).getMetrics().get(0).getValue();
    }

    @Test
    void bdSeqCountsSessionsAcrossRestartsAndWraps() throws Exception {
        assertThat(List.of(bdSeqOfWill(), bdSeqOfWill())).as("failed attempts").containsOnly(0L);
        for (int i = 0; i < 255; i++) {
            node.connected(link);
            node.lost();
        }
        assertThat(bdSeqOfWill()).isEqualTo(255L);
        node.connected(link);
        assertThat(bdSeqOfWill()).isEqualTo(0L);
        connect();

        start();
        assertThat(bdSeqOfWill()).isEqualTo(1L);
    }

    /** Every release must open this file. */
    @Test
    void opensFormat1() throws Exception {
        Files.writeString(
                Files.createDirectory(data.resolve("sparkplug")).resolve("a.json"), "{\"format\":1,\"bdSeq\":41}");
        start();

        assertThat(bdSeqOfWill()).isEqualTo(41L);
    }

    @Test
    void seqWrapsAfter255() throws Exception {
        connect();
        for (int i = 0; i < 300; i++) {
            journal.add();
        }

        for (int i = 0; i <= 300; i++) {
            assertThat(decode(link.sent.get(i).payload()).getSeq()).isEqualTo(i % 256);
        }
    }

    @Test
    void anEventWrittenToADeadLinkComesAgainAsHistory() throws Exception {
        connect();
        link.answers = false;
        journal.add();
        assertThat(journal.acknowledged).isZero();
        node.lost();
        link.answers = true;
        connect();

        assertThat(link.types()).containsExactly("NBIRTH", "NDATA", "NBIRTH", "NDATA");
        assertThat(decode(link.sent.get(3).payload()).getMetrics().get(0).isHistorical())
                .isTrue();
        assertThat(journal.acknowledged).isEqualTo(1);
    }

    @Test
    void aBirthThatTheLinkDroppedIsSentAgain() {
        link.toLose = 1;
        connect();

        assertThat(link.types()).containsExactly("NBIRTH", "NBIRTH");
    }

    @Test
    void aFloodOfRebirthRequestsGivesOneBirth() throws Exception {
        connect();
        byte[] request = PayloadCodecTest.write(NodeMetrics.REBIRTH, MetricDataType.Boolean, true);
        for (int i = 0; i < 100; i++) {
            node.received(new Received("spBv1.0/plant/NCMD/gw", request, false, null, null, null));
        }
        lane.advance(Duration.ofSeconds(5));

        assertThat(link.types()).containsExactly("NBIRTH", "NBIRTH");
    }

    private static final class Link implements Connector.Broker, Connection {
        final List<Message> sent = new ArrayList<>();
        boolean answers = true;
        int toLose;

        List<String> types() {
            return sent.stream()
                    .map(message -> message.topic().split("/", -1)[2])
                    .toList();
        }

        @Override
        public String url() {
            return "tcp://broker";
        }

        @Override
        public Connection open(String clientId, Duration sessionExpiry, ConnectionListener listener) {
            assertThat(sessionExpiry).isZero();
            return this;
        }

        @Override
        public CompletionStage<Delivery> publish(Message message) {
            sent.add(message);
            return CompletableFuture.completedStage(toLose-- > 0 ? Delivery.LOST : Delivery.ACCEPTED);
        }

        @Override
        public CompletionStage<Delivery> publishReply(Message message) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CompletionStage<Boolean> subscribe(List<String> filters) {
            return answers ? CompletableFuture.completedStage(true) : new CompletableFuture<>();
        }

        @Override
        public void reconnect() {}

        @Override
        public void stopReceiving() {}

        @Override
        public void close() {}
    }

    private final class Events implements Journal, Journal.Cursor {
        long acknowledged;
        private long last;
        private long read;
        private Runnable listener;

        void add() {
            last++;
            listener.run();
            lane.run();
        }

        @Override
        public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Map<String, String> notes() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Cursor open(String consumer, Runnable onEvents) {
            listener = onEvents;
            return this;
        }

        @Override
        public List<Event> next(int limit) {
            Occurrence reset = new Occurrence(Instant.EPOCH, "lobby", Fault.of(FaultType.CHIP_RESET), true, null, null);
            return read == last ? List.of() : List.of(new Event("j", ++read, reset));
        }

        @Override
        public void acknowledge(Event event) {
            acknowledged = event.seq();
        }

        @Override
        public void rewind() {
            read = acknowledged;
        }

        @Override
        public void close() {}
    }
}
