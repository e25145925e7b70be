package io.backlight.itests.system.integrations;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.SparkplugBPayload;

/** A host application for one edge node, on Eclipse Tahu's codec. */
final class SparkplugHost implements AutoCloseable {
    final TestClient client;

    private final String group;

    SparkplugHost(String url, String group) {
        this.group = group;
        client = TestClient.connect(url, "spBv1.0/" + group + "/#", "backlight/#");
    }

    static SparkplugBPayload decode(ReceivedMessage message) {
        return Sandbox.io(() -> new SparkplugBPayloadDecoder()
                .buildFromByteArray(message.message().getPayload(), null));
    }

    /** The last value of each metric in the message. */
    static Map<String, Object> values(ReceivedMessage message) {
        Map<String, Object> values = new HashMap<>();
        decode(message).getMetrics().forEach(metric -> values.put(metric.getName(), metric.getValue()));
        return values;
    }

    /** Takes {@code NBIRTH} or {@code DDATA/lobby}. */
    String topic(String typeAndDevice) {
        return "spBv1.0/" + group + "/" + typeAndDevice.replaceFirst("^\\w+", "$0/gw");
    }

    ReceivedMessage await(int mark, String typeAndDevice) {
        return client.await(mark, topic(typeAndDevice), any -> true);
    }

    ReceivedMessage await(int mark, String typeAndDevice, String metric, Predicate<Object> wanted) {
        return client.await(mark, topic(typeAndDevice), message -> {
            Object value = values(message).get(metric);
            return value != null && wanted.test(value);
        });
    }

    /** What a host knows of the device by now. */
    Map<String, Object> latest(String device) {
        Map<String, Object> known = new HashMap<>();
        client.received(0, "spBv1.0/" + group + "/+/gw/" + device).stream()
                .filter(message -> !message.topic().contains("/DCMD/"))
                .forEach(message -> known.putAll(values(message)));
        return known;
    }

    /** Writes Booleans, integers and strings, and returns the mark from before. */
    int write(String typeAndDevice, Map<String, Object> values) {
        int mark = client.mark();
        client.publish(topic(typeAndDevice), command(values));
        return mark;
    }

    static MqttMessage command(Map<String, Object> values) {
        return Sandbox.io(() -> {
            var payload = new SparkplugBPayload.SparkplugBPayloadBuilder().setTimestamp(Date.from(Instant.now()));
            for (Map.Entry<String, Object> each : values.entrySet()) {
                MetricDataType type = each.getValue() instanceof Boolean
                        ? MetricDataType.Boolean
                        : each.getValue() instanceof Integer ? MetricDataType.Int32 : MetricDataType.String;
                payload.addMetric(new Metric.MetricBuilder(each.getKey(), type, each.getValue()).createMetric());
            }
            // Without data types, as the specification recommends for commands.
            return new MqttMessage(
                    new SparkplugBPayloadEncoder().getBytes(payload.createPayload(), true),
                    0,
                    false,
                    new MqttProperties());
        });
    }

    int state(String host, boolean online, long timestamp) {
        int mark = client.mark();
        MqttMessage state = TestClient.message("{\"online\":" + online + ",\"timestamp\":" + timestamp + "}");
        state.setRetained(true);
        client.publish("spBv1.0/STATE/" + host, state);
        return mark;
    }

    /** Holds all that the node has sent so far against the specification. */
    void checkRules() {
        SparkplugRules rules = new SparkplugRules();
        client.received(0, "spBv1.0/" + group + "/#").forEach(rules::check);
    }

    @Override
    public void close() {
        client.close();
    }
}
