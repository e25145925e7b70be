package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.ConnectionSettingsFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** A connection to a {@link ScriptedBroker}, and its owner. */
@Timeout(120)
abstract class ConnectionFixture implements ConnectionListener {
    static final String PLAIN_CONNACK = "20 03 00 00 00";

    final BlockingQueue<String> calls = new LinkedBlockingQueue<>();
    final BlockingQueue<Received> inbox = new LinkedBlockingQueue<>();
    final AtomicInteger attempts = new AtomicInteger();
    final AtomicInteger presences = new AtomicInteger();
    final CompletableFuture<Boolean> slowListenerMayEnd = new CompletableFuture<>();
    final List<String> log = new CopyOnWriteArrayList<>();
    private final Logger logger = Logger.getLogger("io.backlight");
    private final Handler recorder = new StreamHandler() {
        @Override
        public synchronized void publish(LogRecord line) {
            log.add(line.getMessage());
        }
    };
    ScriptedBroker broker;
    Connection connection;

    @Override
    public Message will() {
        return Message.retained("will", new byte[] {(byte) attempts.incrementAndGet()});
    }

    @Override
    public void connected(Connection opened) {
        calls.add("connected");
    }

    @Override
    public void lost() {
        calls.add("lost");
    }

    @Override
    public void received(Received message) {
        inbox.add(message);
        if (message.topic().equals("slow")) {
            slowListenerMayEnd.join();
        }
        if (message.topic().equals("throw")) {
            throw new IllegalStateException("as the test asks");
        }
    }

    @BeforeEach
    void listen() throws IOException {
        broker = new ScriptedBroker();
        logger.addHandler(recorder);
    }

    @AfterEach
    void leavesNoThreadBehind() throws IOException {
        logger.removeHandler(recorder);
        broker.close();
        connection.close();
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(threads()).isEmpty());
        assertThat(presences).hasValue(0);
    }

    void open(String... keys) {
        List<String> all = new ArrayList<>(List.of("url", "tcp://" + broker.address(), "reconnect.max.s", "1"));
        all.addAll(List.of(keys));
        BrokerSettings settings =
                BrokerSettings.read(ConnectionSettingsFixture.of(all.toArray(String[]::new)), Path.of(""));
        connection = ReconnectingConnection.open(settings, "gw", Duration.ofSeconds(60), this, () -> {
            presences.incrementAndGet();
            return presences::decrementAndGet;
        });
    }

    MqttConnect accept(String connack) throws Exception {
        return accept(broker, connack);
    }

    /** Turns the next attempt down. */
    MqttConnect refuse(String connack) throws Exception {
        broker.accept();
        MqttConnect connect = broker.read(MqttConnect.class);
        broker.write(connack);
        broker.awaitHangUp();
        return connect;
    }

    void awaitLog(String... parts) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() ->
                        assertThat(log).anySatisfy(line -> assertThat(line).contains(parts)));
    }

    MqttConnect accept(ScriptedBroker server, String connack) throws Exception {
        server.accept();
        MqttConnect connect = server.read(MqttConnect.class);
        server.write(connack);
        assertThat(calls.take()).isEqualTo("connected");
        return connect;
    }

    static MqttPublish publish(String topic, int id, int bytes) {
        MqttPublish publish = new MqttPublish(topic, new MqttMessage(new byte[bytes]), new MqttProperties());
        publish.setMessageId(id);
        return publish;
    }

    static List<String> threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("backlight-"))
                .toList();
    }
}
