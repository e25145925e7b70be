package io.backlight.mqtt.connection.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.junit.jupiter.api.Test;

class OutboxTest implements Outbox.Wire {
    private final ManualLane lane = new ManualLane();
    private final Refusals refusals = new Refusals("test", lane::nanoTime);
    private final List<Message> sent = new ArrayList<>();
    private final List<Integer> acknowledged = new ArrayList<>();

    @Override
    public int send(Message message, IntConsumer onWritten) {
        sent.add(message);
        return sent.size();
    }

    @Override
    public void acknowledge(int packetId) {
        acknowledged.add(packetId);
    }

    @Test
    void keepsWithinTheReceiveMaximumAndInOrder() {
        Outbox outbox = outbox(2, 0);
        var first = outbox.publish(message("a", 1));
        outbox.publish(message("b", 1));
        outbox.publish(message("c", 1));
        assertThat(topics()).containsExactly("a", "b");

        outbox.acknowledged(1, 0x10);

        assertThat(first).isCompletedWithValue(Delivery.ACCEPTED);
        assertThat(topics()).containsExactly("a", "b", "c");
    }

    @Test
    void aFloodOfRepliesDoesNotHoldUpTheReplyOnAnotherTopic() {
        Outbox outbox = outbox(1, 0);
        IntStream.range(0, 100).forEach(i -> outbox.publishReply(message("flooded", 1)));
        outbox.publishReply(message("other", 1));

        IntStream.rangeClosed(1, 3).forEach(id -> outbox.acknowledged(id, 0));

        assertThat(topics()).containsExactly("flooded", "flooded", "other", "flooded");
    }

    @Test
    void aFloodOfRepliesDoesNotHoldUpAnEvent() {
        Outbox outbox = outbox(1, 0);
        IntStream.range(0, 100).forEach(i -> outbox.publishReply(message("reply", 1)));
        outbox.publish(message("event", 1));

        outbox.acknowledged(1, 0);

        assertThat(topics()).containsExactly("reply", "event");
    }

    @Test
    void noSecondHoldsMoreThanTheCap() {
        Outbox outbox = outbox(100, 3);
        outbox.publish(message("a", 1));
        lane.advance(Duration.ofMillis(900));
        IntStream.range(0, 9).forEach(i -> outbox.publish(message("a", 1)));
        assertThat(sent).hasSize(3);

        lane.advance(Duration.ofMillis(999));
        assertThat(sent).hasSize(4);
        lane.advance(Duration.ofMillis(1));
        assertThat(sent).hasSize(6);
    }

    @Test
    void aCrowdedQueueWithholdsAcknowledgementsAndAFullOneDrops() {
        Outbox outbox = outbox(1, 0);
        List<CompletionStage<Delivery>> replies = Stream.generate(() -> outbox.publishReply(message("r", 65_536)))
                .limit(Outbox.MAX_QUEUED_BYTES / 65_536 + 2)
                .toList();
        outbox.acknowledgeWhenRoomy(7);
        assertThat(acknowledged).isEmpty();
        assertThat(replies.get(replies.size() - 1)).isCompletedWithValue(Delivery.LOST);

        IntStream.range(1, replies.size()).forEach(id -> outbox.acknowledged(id, 0));

        assertThat(acknowledged).containsExactly(7);
    }

    @Test
    void obeysTheBrokersQosRetentionAndPacketSize() {
        Outbox outbox = new Outbox(this, lane, 0, refusals);
        outbox.accepted(new Limits(0, false, 100, 10, 30));

        assertThat(outbox.publish(Message.retained("t", new byte[95]))).isCompletedWithValue(Delivery.TOO_LARGE);
        assertThat(outbox.publish(Message.retained("t", new byte[94]))).isNotDone();

        assertThat(sent).singleElement().matches(message -> message.qos() == 0 && !message.retain());
    }

    @Test
    void aMessageThatEndedALinkIsKeptOffTheNextForAWhile() {
        Outbox outbox = outbox(5, 0);
        var denied = outbox.publish(message("denied", 1));
        var innocent = outbox.publish(message("fine", 1));
        outbox.close(Reason.NOT_AUTHORIZED);
        assertThat(denied).isCompletedWithValue(Delivery.REFUSED);
        assertThat(innocent).isCompletedWithValue(Delivery.LOST);

        Outbox next = outbox(5, 0);
        assertThat(next.publish(message("denied", 1))).isCompletedWithValue(Delivery.REFUSED);
        assertThat(next.publish(message("fine", 1))).isNotDone();
        lane.advance(Refusals.BAR);
        assertThat(next.publish(message("denied", 1))).isNotDone();
    }

    @Test
    void aLinkEndedOverSizeBarsOnlyMessagesAsLarge() {
        Outbox outbox = outbox(5, 0);
        var small = outbox.publish(message("state", 10));
        var large = outbox.publish(message("info", 5000));
        outbox.close(Reason.PACKET_TOO_LARGE);
        assertThat(small).isCompletedWithValue(Delivery.LOST);
        assertThat(large).isCompletedWithValue(Delivery.TOO_LARGE);

        Outbox next = outbox(5, 0);
        assertThat(next.publish(message("info", 5000))).isCompletedWithValue(Delivery.TOO_LARGE);
        assertThat(next.publish(message("info", 500))).isNotDone();
    }

    @Property(seed = "1", tries = 200)
    void knowsThePacketSizeToTheByte(
            @ForAll @IntRange(max = 20_000) int payload,
            @ForAll @IntRange(max = 200) int correlation,
            @ForAll @IntRange(max = 1) int qos)
            throws MqttException {
        Message message = new Message("größe/x", new byte[payload], qos, false, new byte[correlation]);
        var paho = PahoClient.toPaho(message);

        assertThat(Limits.packetBytes(message))
                .isEqualTo(new MqttPublish(message.topic(), paho, paho.getProperties()).serialize().length);
    }

    private Outbox outbox(int receiveMaximum, int publishesPerSecond) {
        Outbox outbox = new Outbox(this, lane, publishesPerSecond, refusals);
        outbox.accepted(new Limits(1, true, 1 << 20, receiveMaximum, 30));
        return outbox;
    }

    private List<String> topics() {
        return sent.stream().map(Message::topic).toList();
    }

    private static Message message(String topic, int bytes) {
        return Message.of(topic, new byte[bytes]);
    }
}
