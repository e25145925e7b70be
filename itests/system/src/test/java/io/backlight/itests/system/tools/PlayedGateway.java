package io.backlight.itests.system.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import org.eclipse.paho.mqttv5.common.MqttMessage;

/** The test in a gateway's part, for an order of messages that a real one gives only by chance. JSON has single quotes. */
final class PlayedGateway implements AutoCloseable {
    private final String id;
    private final TestClient client;

    PlayedGateway(String url, String id) {
        this.id = id;
        client = TestClient.connect(url, "backlight/groups/+/set", topic("+/+/set"), topic("+/+/get"));
    }

    /** The leaf is what follows the gateway's id in a topic. */
    String topic(String leaf) {
        return "backlight/" + id + "/" + leaf;
    }

    PlayedGateway retain(String leaf, String payload) {
        MqttMessage message = TestClient.message(payload.replace('\'', '"'));
        message.setRetained(true);
        client.publish(topic(leaf), message);
        return this;
    }

    void send(String leaf, String payload) {
        client.publish(topic(leaf), payload.replace('\'', '"'));
    }

    int mark() {
        return client.mark();
    }

    ReceivedMessage await(int mark, String topic, String pattern) {
        return client.await(mark, topic, pattern);
    }

    /** Adds the gateway's id, unless the reply names another, and the request's. */
    void answer(ReceivedMessage request, String reply) {
        ObjectNode members = (ObjectNode) Jsons.json(reply);
        members.putIfAbsent("gateway", members.textNode(id));
        members.set("id", request.json().get("id"));
        MqttMessage message = TestClient.message(members.toString());
        message.getProperties()
                .setCorrelationData(request.message().getProperties().getCorrelationData());
        client.publish(request.message().getProperties().getResponseTopic(), message);
    }

    @Override
    public void close() {
        client.close();
    }
}
