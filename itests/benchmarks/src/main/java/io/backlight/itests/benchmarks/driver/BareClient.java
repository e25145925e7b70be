package io.backlight.itests.benchmarks.driver;

import io.backlight.itests.harness.NoDelaySockets;
import io.backlight.itests.harness.Sandbox;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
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

/** Paho with nothing round it: QoS 1, no delay on the socket, and no message kept. */
final class BareClient implements AutoCloseable {
    /** Mosquitto's Receive Maximum, less one that Paho still counts while it reports an acknowledgement. */
    private static final int WINDOW = 19;

    private final MqttAsyncClient client;
    private final Semaphore window = new Semaphore(WINDOW);
    private final MqttActionListener release = new MqttActionListener() {
        @Override
        public void onSuccess(IMqttToken token) {
            window.release();
        }

        @Override
        public void onFailure(IMqttToken token, Throwable cause) {
            window.release();
        }
    };

    /** The receiver is given topic and payload, on Paho's thread. */
    BareClient(String url, BiConsumer<String, String> receiver) {
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setSocketFactory(new NoDelaySockets());
        client = Sandbox.io(() -> new MqttAsyncClient(url, UUID.randomUUID().toString(), new MemoryPersistence()));
        client.setCallback(new Inbox(receiver));
        complete(() -> client.connect(options));
    }

    BareClient subscribe(String filter) {
        complete(() -> client.subscribe(filter, 1));
        return this;
    }

    /** Waits only for room in the window. */
    void publish(String topic, String payload) {
        window.acquireUninterruptibly();
        MqttMessage message = new MqttMessage(payload.getBytes(StandardCharsets.UTF_8), 1, false, new MqttProperties());
        Sandbox.io(() -> client.publish(topic, message, null, release));
    }

    @Override
    public void close() {
        complete(client::disconnect);
    }

    private static void complete(Callable<IMqttToken> action) {
        Sandbox.io(() -> {
            IMqttToken token = action.call();
            token.waitForCompletion();
            return token;
        });
    }

    private record Inbox(BiConsumer<String, String> receiver) implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            receiver.accept(topic, new String(message.getPayload(), StandardCharsets.UTF_8));
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {}

        @Override
        public void mqttErrorOccurred(MqttException cause) {
            System.err.println(cause);
        }

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean reconnect, String url) {}

        @Override
        public void authPacketArrived(int reasonCode, MqttProperties properties) {}
    }
}
