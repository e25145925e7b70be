package io.backlight.itests.system.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.ReceivedMessage;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.SparkplugBPayload;

/** The rules of Sparkplug 3.0 that a subscriber can check of one edge node. Each goes by the specification's own id. */
final class SparkplugRules {
    private static final String NODE = "";

    /** For the node and each living device, the types of the metrics in its birth. */
    private final Map<String, Map<String, MetricDataType>> born = new HashMap<>();

    private Long bdSeq;
    private long seq;

    void check(ReceivedMessage message) {
        String[] levels = message.topic().split("/", -1);
        String type = levels[2];
        if (type.endsWith("CMD")) {
            return;
        }
        assertThat(levels).as("topic-structure").hasSize(type.startsWith("N") ? 4 : 5);
        String owner = levels.length == 4 ? NODE : levels[4];
        SparkplugBPayload payload = SparkplugHost.decode(message);
        assertThat(message.message().getQos()).as("topics-%s-mqtt", type).isEqualTo(type.equals("NDEATH") ? 1 : 0);
        assertThat(payload.getTimestamp()).as("payloads-%s-timestamp", type).isNotNull();
        assertThat(payload.getMetrics())
                .as("payloads-name-birth-data-requirement")
                .allMatch(metric -> metric.getName() != null && metric.getTimestamp() != null);
        if (type.equals("NDEATH")) {
            nodeDeath(payload);
            return;
        }
        if (type.equals("NBIRTH")) {
            nodeBirth(payload);
        } else {
            assertThat(born).as("principles-birth-certificates-order").containsKey(NODE);
            seq = (seq + 1) % 256;
        }
        assertThat(payload.getSeq()).as("payloads-sequence-num-incrementing").isEqualTo(seq);
        if (type.endsWith("BIRTH")) {
            assertThat(born).as("a second birth with no death").doesNotContainKey(owner);
            born.put(
                    owner,
                    payload.getMetrics().stream().collect(Collectors.toMap(Metric::getName, Metric::getDataType)));
            return;
        }
        assertThat(born).as("payloads-ddata-order").containsKey(owner);
        for (Metric metric : payload.getMetrics()) {
            assertThat(born.get(owner))
                    .as("operational-behavior-data-publish-dbirth")
                    .containsEntry(metric.getName(), metric.getDataType());
        }
        if (type.equals("DDEATH")) {
            born.remove(owner);
        }
    }

    private void nodeBirth(SparkplugBPayload payload) {
        Metric number = metric(payload, "bdSeq");
        assertThat(number.getDataType())
                .as("message-flow-edge-node-birth-publish-nbirth-payload-bdSeq")
                .isEqualTo(MetricDataType.Int64);
        if (born.containsKey(NODE)) {
            assertThat(number.getValue())
                    .as("operational-behavior-data-commands-rebirth-action-3")
                    .isEqualTo(bdSeq);
        } else if (bdSeq != null) {
            assertThat(number.getValue()).as("topics-nbirth-bdseq-increment").isEqualTo((bdSeq + 1) % 256);
        }
        assertThat(metric(payload, "Node Control/Rebirth").getValue())
                .as("payloads-nbirth-rebirth-req")
                .isEqualTo(false);
        bdSeq = (Long) number.getValue();
        seq = 0;
        born.clear();
    }

    private void nodeDeath(SparkplugBPayload payload) {
        assertThat(payload.getSeq()).as("topics-ndeath-seq").isNull();
        assertThat(payload.getMetrics()).as("topics-ndeath-payload").hasSize(1);
        Long number = (Long) metric(payload, "bdSeq").getValue();
        if (born.containsKey(NODE)) {
            assertThat(number).as("topics-nbirth-bdseq-matching").isEqualTo(bdSeq);
        }
        bdSeq = number;
        born.clear();
    }

    private static Metric metric(SparkplugBPayload payload, String name) {
        return payload.getMetrics().stream()
                .filter(metric -> metric.getName().equals(name))
                .findAny()
                .orElseThrow(() -> new AssertionError("no " + name + " in " + payload));
    }
}
