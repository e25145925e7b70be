package io.backlight.mqtt.connection.internal.paho;

import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import java.time.Duration;
import java.util.function.Consumer;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttToken;
import org.eclipse.paho.mqttv5.client.internal.NetworkModule;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttDisconnect;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** Paho's client on our own network. It serves one link: reconnected, it would resend what belongs to the last. */
public final class PahoClient extends MqttAsyncClient {
    private final PahoNetwork network;

    public PahoClient(String clientId, PahoNetwork network) throws MqttException {
        super("tcp://unused", clientId, new MemoryPersistence(), network.pingSender(), null);
        this.network = network;
        setManualAcks(true);
    }

    /** With properties of its own, as Paho changes those that it is given. */
    public static MqttMessage toPaho(Message message) {
        MqttProperties properties = new MqttProperties();
        properties.setCorrelationData(message.correlationData());
        Message.Request request = message.request();
        if (request != null) {
            properties.setResponseTopic(request.responseTopic());
            properties.setMessageExpiryInterval(request.expiry().toSeconds());
        }
        return new MqttMessage(message.payload(), message.qos(), message.retain(), properties);
    }

    public static Received fromPaho(String topic, MqttMessage message, boolean redelivered) {
        MqttProperties properties = message.getProperties();
        Long expirySeconds = properties.getMessageExpiryInterval();
        return new Received(
                topic,
                message.getPayload(),
                message.isRetained(),
                properties.getResponseTopic(),
                properties.getCorrelationData(),
                expirySeconds == null ? null : Duration.ofSeconds(expirySeconds),
                message.getId(),
                redelivered);
    }

    public static MqttActionListener listener(Consumer<IMqttToken> success, Consumer<Throwable> failure) {
        return new MqttActionListener() {
            @Override
            public void onSuccess(IMqttToken token) {
                success.accept(token);
            }

            @Override
            public void onFailure(IMqttToken token, Throwable cause) {
                failure.accept(cause);
            }
        };
    }

    /** Sends DISCONNECT and closes the transport, without the sleep in Paho's own method. */
    public void sendDisconnect(int reasonCode) throws MqttException {
        comms.disconnect(new MqttDisconnect(reasonCode, new MqttProperties()), 0, new MqttToken(getClientId()));
    }

    @Override
    protected NetworkModule[] createNetworkModules(String address, MqttConnectionOptions options) {
        return new NetworkModule[] {network};
    }
}
