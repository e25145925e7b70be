package io.backlight.mqtt.connection.internal.paho;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.connection.internal.flow.Outbox;
import io.backlight.mqtt.connection.internal.flow.SubscriptionRequests;
import io.backlight.mqtt.connection.internal.protocol.LinkException;
import io.backlight.mqtt.connection.internal.protocol.PacketTrace;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** Hands a link's outgoing packets to Paho. */
public record PahoWire(PahoClient client, PacketTrace trace, Duration answerTimeout, Consumer<Throwable> endLink)
        implements Outbox.Wire, SubscriptionRequests.Wire {
    private static final int SEND_RETAINED = 0;
    private static final int WITHHOLD_RETAINED = 2;

    @Override
    public int send(Message message, IntConsumer onWritten) throws IOException {
        try {
            var written = message.qos() > 0
                    ? null
                    : PahoClient.listener(token -> onWritten.accept(token.getMessageId()), cause -> {});
            int packetId = client.publish(message.topic(), PahoClient.toPaho(message), null, written)
                    .getMessageId();
            if (trace.isOn()) {
                trace.sent(() -> PacketTrace.publish(
                        message.topic(), packetId, message.qos(), message.retain(), message.payload().length));
            }
            return packetId;
        } catch (MqttException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void acknowledge(int packetId) {
        try {
            if (trace.isOn()) {
                trace.sent(() -> "PUBACK id=" + packetId);
            }
            client.messageArrivedComplete(packetId, 1);
        } catch (MqttException linkDown) {
            // The broker sends the message again on the next link.
        }
    }

    @Override
    public int subscribe(List<String> filters, boolean retained) throws IOException {
        try {
            MqttSubscription[] atQos1 = filters.stream()
                    .map(filter -> new MqttSubscription(filter, 1))
                    .toArray(MqttSubscription[]::new);
            for (MqttSubscription subscription : atQos1) {
                subscription.setRetainHandling(retained ? SEND_RETAINED : WITHHOLD_RETAINED);
            }
            int packetId =
                    client.subscribe(atQos1, null, null, new MqttProperties()).getMessageId();
            trace.sent(() -> "SUBSCRIBE id=" + packetId + " " + filters);
            return packetId;
        } catch (MqttException e) {
            throw new IOException(e);
        }
    }

    @Override
    public int unsubscribe(List<String> filters) throws IOException {
        try {
            int packetId = client.unsubscribe(filters.toArray(String[]::new), null, null, new MqttProperties())
                    .getMessageId();
            trace.sent(() -> "UNSUBSCRIBE id=" + packetId + " " + filters);
            return packetId;
        } catch (MqttException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void stalled(String topic) {
        endLink.accept(new LinkException("the broker did not acknowledge a message to " + Text.quote(topic) + " within "
                + answerTimeout.toSeconds() + " s; see its log"));
    }

    @Override
    public void unanswered() {
        endLink.accept(new LinkException("the broker does not answer requests to subscribe; see its log"));
    }
}
