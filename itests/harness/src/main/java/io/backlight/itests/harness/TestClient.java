package io.backlight.itests.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.util.MqttTopicValidator;

/**
 * One MQTT 5 connection that keeps all it receives. Waits look at past messages too, from a {@link #mark()} or from the
 * start. It does not reconnect: after a broker's restart, make a new one.
 */
public final class TestClient implements AutoCloseable {
    private static final long PATIENCE_MILLIS = Wait.PATIENCE.toMillis();

    /** Under Mosquitto's Receive Maximum of 20, past which Paho throws. */
    private static final int WINDOW = 16;

    private final MqttAsyncClient client;
    private final Transcript<ReceivedMessage> received = new Transcript<>();
    private final Semaphore window = new Semaphore(WINDOW);
    private final Set<String> filters = new CopyOnWriteArraySet<>();
    private final AtomicLong requests = new AtomicLong();

    /** Connects with a client id and options of the test's choosing: a login, TLS, a lasting session. */
    public TestClient(String url, String clientId, Consumer<MqttConnectionOptions> adjust) {
        MqttConnectionOptions options = new MqttConnectionOptions();
        if (url.startsWith("tcp:")) {
            options.setSocketFactory(new NoDelaySockets());
        }
        adjust.accept(options);
        client = Sandbox.io(() -> new MqttAsyncClient(url, clientId, new MemoryPersistence()));
        client.setCallback(new Inbox());
        complete(() -> client.connect(options));
    }

    /** Connects anonymously, and subscribes to the filters. */
    public static TestClient connect(String url, String... filters) {
        TestClient client = new TestClient(url, "test-" + UUID.randomUUID(), options -> {});
        Arrays.stream(filters).forEach(client::subscribe);
        return client;
    }

    public TestClient subscribe(String filter) {
        complete(() -> client.subscribe(filter, 1));
        filters.add(filter);
        return this;
    }

    /** Publishes the text as it is, at QoS 1, and waits for the broker to take it. */
    public void publish(String topic, String payload) {
        publish(topic, message(payload));
    }

    public void publish(String topic, MqttMessage message) {
        complete(() -> send(topic, message));
    }

    /** Publishes without waiting for the broker, except to stay within its Receive Maximum. */
    public synchronized IMqttToken send(String topic, MqttMessage message) {
        return Sandbox.io(() -> {
            if (!window.tryAcquire(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
                throw new AssertionError("The broker has stopped acknowledging");
            }
            return client.publish(topic, message, null, new Acknowledgement());
        });
    }

    /** A message at QoS 1, with empty properties to fill in. */
    public static MqttMessage message(String payload) {
        return new MqttMessage(payload.getBytes(StandardCharsets.UTF_8), 1, false, new MqttProperties());
    }

    /** Sends a request with a Response Topic, and waits for its first reply. An object may have single quotes. */
    public JsonNode request(String topic, String payload) {
        return request(
                topic, message(payload.startsWith("{'") ? Jsons.json(payload).toString() : payload));
    }

    /** Repeats a request until its reply is ok. */
    public JsonNode insist(String topic, String payload) {
        return Wait.patiently()
                .until(() -> request(topic, payload), reply -> reply.path("ok").asBoolean());
    }

    public JsonNode request(String topic, MqttMessage message) {
        return request(topic, message, Wait.PATIENCE);
    }

    /** Sends the request again after each {@code interval} without a reply, and takes the reply to any of the copies. */
    public JsonNode request(String topic, MqttMessage message, Duration interval) {
        String replies = topic.substring(0, topic.indexOf('/')) + "/replies/" + client.getClientId();
        if (filters.stream().noneMatch(filter -> MqttTopicValidator.isMatched(filter, replies))) {
            subscribe(replies);
        }
        byte[] correlation = Long.toString(requests.incrementAndGet()).getBytes(StandardCharsets.UTF_8);
        message.getProperties().setResponseTopic(replies);
        message.getProperties().setCorrelationData(correlation);
        int mark = mark();
        Predicate<ReceivedMessage> answers = reply -> reply.topic().equals(replies)
                && Arrays.equals(reply.message().getProperties().getCorrelationData(), correlation);
        long deadline = System.nanoTime() + Wait.PATIENCE.toNanos();
        do {
            publish(topic, message);
            List<ReceivedMessage> reply = received.find(mark, 1, answers, interval);
            if (!reply.isEmpty()) {
                return reply.get(0).json();
            }
        } while (deadline - System.nanoTime() > 0);
        throw new AssertionError("No reply to " + topic + ". The last messages were:\n" + received.tail());
    }

    /** The present end of what was received, for waits that must not match an earlier message. */
    public int mark() {
        return received.size();
    }

    /** The first message on the filter that {@link ReceivedMessage#matches} the pattern, such as {@code online}. */
    public ReceivedMessage await(String filter, String pattern) {
        return await(0, filter, pattern);
    }

    public ReceivedMessage await(int mark, String filter, String pattern) {
        return received.await(mark, 1, on(filter).and(each -> each.matches(pattern)), filter + " " + pattern)
                .get(0);
    }

    public ReceivedMessage await(int mark, String filter, Predicate<ReceivedMessage> wanted) {
        return await(mark, filter, 1, wanted).get(0);
    }

    public List<ReceivedMessage> await(int mark, String filter, int count, Predicate<ReceivedMessage> wanted) {
        return received.await(mark, count, on(filter).and(wanted), "a certain message on " + filter);
    }

    /** What has come on the filter since the mark, in order. */
    public List<ReceivedMessage> received(int mark, String filter) {
        return received.since(mark).stream().filter(on(filter)).toList();
    }

    public boolean isConnected() {
        return client.isConnected();
    }

    @Override
    public void close() {
        try {
            if (client.isConnected()) {
                client.disconnect(0).waitForCompletion(PATIENCE_MILLIS);
            }
            client.close(true);
        } catch (MqttException e) {
            System.out.println("The broker went before its client: " + e);
        }
    }

    private static Predicate<ReceivedMessage> on(String filter) {
        return each -> MqttTopicValidator.isMatched(filter, each.topic());
    }

    private static void complete(Callable<IMqttToken> action) {
        Sandbox.io(() -> {
            IMqttToken token = action.call();
            token.waitForCompletion(PATIENCE_MILLIS);
            return token;
        });
    }

    private final class Acknowledgement implements MqttActionListener {
        @Override
        public void onSuccess(IMqttToken token) {
            window.release();
        }

        @Override
        public void onFailure(IMqttToken token, Throwable cause) {
            window.release();
        }
    }

    private final class Inbox implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            received.add(new ReceivedMessage(topic, message));
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {
            received.end();
        }

        @Override
        public void mqttErrorOccurred(MqttException cause) {
            System.out.println("Test client: " + cause);
        }

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean reconnect, String url) {}

        @Override
        public void authPacketArrived(int reasonCode, MqttProperties properties) {}
    }
}
