package io.backlight.mqtt.connection.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.config.ConnectionSettingsFixture;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.BrokerLimits;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.mqtt.connection.internal.wire.OutgoingPackets;
import io.backlight.testkit.ManualLane;
import java.nio.file.Path;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutboxTest implements Outbox.Wire {
    private final ManualLane lane = new ManualLane();
    private final Quarantine quarantine = new Quarantine(lane::nanoTime);
    private final List<String> stalls = new ArrayList<>();
    private final List<Message> sent = new ArrayList<>();
    private final List<Integer> acknowledged = new ArrayList<>();

    @Override
    public int send(Message message, IntConsumer onWritten) {
        sent.add(message);
        return sent.size();
    }

    @Override
    public void flush() {}

    @Override
    public void acknowledge(int packetId) {
        acknowledged.add(packetId);
    }

    @Override
    public void stalled(String topic) {
        stalls.add(topic);
    }

    @Test
    void keepsWithinTheReceiveMaximumAndInOrder() {
        Outbox outbox = outbox(2, 0);
        var first = outbox.publish(message("a", 1));
        outbox.publish(message("b", 1));
        outbox.publish(message("c", 1));
        assertThat(topics()).containsExactly("a", "b");

        outbox.acknowledged(1, BrokerAnswer.of(0x10));

        assertThat(first.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.ACCEPTED);
        assertThat(topics()).containsExactly("a", "b", "c");
    }

    @Test
    void aFloodOfRepliesDoesNotHoldUpTheReplyOnAnotherTopic() {
        Outbox outbox = outbox(1, 0);
        IntStream.range(0, 100).forEach(i -> outbox.publishReply(message("flooded", 1)));
        outbox.publishReply(message("other", 1));

        IntStream.rangeClosed(1, 3).forEach(id -> outbox.acknowledged(id, BrokerAnswer.of(0)));

        assertThat(topics()).containsExactly("flooded", "flooded", "other", "flooded");
    }

    @Test
    void aFloodOfRepliesDoesNotHoldUpAnEvent() {
        Outbox outbox = outbox(1, 0);
        IntStream.range(0, 100).forEach(i -> outbox.publishReply(message("reply", 1)));
        outbox.publish(message("event", 1));

        outbox.acknowledged(1, BrokerAnswer.of(0));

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
        List<CompletionStage<Receipt>> replies = Stream.generate(() -> outbox.publishReply(message("r", 65_536)))
                .limit(FairQueue.MAX_BYTES / 65_536 + 2)
                .toList();
        outbox.acknowledgeWhenRoomy(7);
        assertThat(acknowledged).isEmpty();
        assertThat(replies.get(replies.size() - 1).thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.LOST);

        IntStream.range(1, replies.size()).forEach(id -> outbox.acknowledged(id, BrokerAnswer.of(0)));

        assertThat(acknowledged).containsExactly(7);
    }

    @Test
    void obeysTheBrokersQosRetentionAndPacketSize() {
        Outbox outbox = new Outbox(this, lane, settings(0), quarantine);
        outbox.open(new BrokerLimits(0, false, 100, 10, 30, true));

        assertThat(outbox.publish(Message.retained("t", new byte[95])).thenApply(Receipt::delivery))
                .isCompletedWithValue(Delivery.TOO_LARGE);
        assertThat(outbox.publish(Message.retained("t", new byte[94]))).isNotDone();

        assertThat(sent).singleElement().matches(message -> message.qos() == 0 && !message.retain());
    }

    @Test
    void aLinkEndedWithoutAPubackBarsOnlyTheTopicThatDoesItAgainAlone() {
        Outbox first = outbox(5, 0);
        first.publish(message("fine", 1));
        first.publish(message("denied", 1));
        end(first, ReasonCodes.NOT_AUTHORIZED);

        Outbox second = outbox(5, 0);
        second.publish(message("fine", 1));
        var denied = second.publish(message("denied", 1));
        var behind = second.publish(message("other", 1));
        second.acknowledged(3, BrokerAnswer.of(0));
        end(second, ReasonCodes.NOT_AUTHORIZED);

        assertThat(topics()).containsExactly("fine", "denied", "fine", "denied");
        assertThat(denied.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.REFUSED);
        assertThat(behind.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.LOST);
        Outbox third = outbox(5, 0);
        assertThat(third.publish(message("denied", 1))).isDone();
        assertThat(third.publish(message("fine", 1))).isNotDone();
        lane.advance(Quarantine.BAR);
        assertThat(third.publish(message("denied", 1))).isNotDone();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBrokerThatHangsUpOverATopicGetsTheOthersByTheFourthLink(boolean refusesFirst) {
        List<Receipt> denied = new ArrayList<>();
        List<Receipt> events = new ArrayList<>();
        for (int link = 0; link < 4; link++) {
            int next = sent.size();
            Outbox outbox = outbox(5, 0);
            outbox.publish(message("fine", 1));
            outbox.publish(message("denied", 1)).thenAccept(denied::add);
            outbox.publish(message("events", 1)).thenAccept(events::add);
            for (int tick = 0; tick < 50; tick++, lane.advance(Duration.ofMillis(100))) {
                if (next < sent.size() && sent.get(next).topic().equals("denied")) {
                    if (refusesFirst) {
                        outbox.acknowledged(next + 1, BrokerAnswer.of(ReasonCodes.NOT_AUTHORIZED));
                    }
                    break;
                } else if (next < sent.size()) {
                    outbox.acknowledged(++next, BrokerAnswer.of(0));
                }
            }
            hangUp(outbox);
        }

        assertThat(events.get(3).delivery()).isEqualTo(Delivery.ACCEPTED);
        assertThat(denied.get(3)).isEqualTo(new Receipt(Delivery.REFUSED, false, BrokerAnswer.HANG_UP.toString()));
    }

    /** Whether each link is cut at once, or swallows what it is sent for a while. */
    @ParameterizedTest
    @ValueSource(ints = {0, 100, 1900, 2100, 3900, 20_000})
    void linksThatAreCutTimeAfterTimeBarNothing(int lastingMillis) {
        for (int link = 0; link < 20; link++) {
            Outbox outbox = outbox(5, 0);
            var event = outbox.publish(message("events", 1));
            lane.advance(Duration.ofMillis(lastingMillis));
            hangUp(outbox);
            assertThat(event.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.LOST);
        }
    }

    @Test
    void cutsWithADeliveryInBetweenDoNotAddUp() {
        for (int link = 0; link < 20; link++) {
            Outbox outbox = outbox(5, 0);
            lane.advance(Duration.ofMinutes(1));
            var event = outbox.publish(message("events", 1));
            if (link % 3 == 2) {
                outbox.acknowledged(sent.size(), BrokerAnswer.of(0));
            }
            hangUp(outbox);
            assertThat(event.thenApply(Receipt::delivery))
                    .isCompletedWithValue(link % 3 == 2 ? Delivery.ACCEPTED : Delivery.LOST);
        }
    }

    @Test
    void aForbiddenTreeCostsThreeLinksHoweverManyTopicsItHas() {
        for (int i = 1; i <= Quarantine.BARS_FOR_A_TREE; i++) {
            Outbox outbox = outbox(5, 0);
            outbox.publish(message("homeassistant/" + i, 1));
            outbox.acknowledged(i, BrokerAnswer.of(ReasonCodes.NOT_AUTHORIZED));
            end(outbox, ReasonCodes.NOT_AUTHORIZED);
        }

        assertThat(outbox(5, 0).publish(message("homeassistant/new", 1))).isDone();
        assertThat(outbox(5, 0).publish(message("backlight/new", 1))).isNotDone();
    }

    @Test
    void forbiddenTopicsDoNotBarATreeWhereOthersAreTaken() {
        Outbox outbox = outbox(5, 0);
        for (int i = 1; i <= 5; i++) {
            outbox.publish(message("backlight/" + i, 1));
            outbox.acknowledged(i, BrokerAnswer.of(i == 1 ? 0 : ReasonCodes.NOT_AUTHORIZED));
        }
        end(outbox, ReasonCodes.NOT_AUTHORIZED);

        assertThat(outbox(5, 0).publish(message("backlight/events", 1))).isNotDone();
    }

    @Test
    void oneMissingAcknowledgementIsAStallThoughLaterOnesCome() {
        Outbox outbox = outbox(5, 0);
        outbox.publish(message("ignored", 1));
        lane.advance(Duration.ofSeconds(29));
        outbox.publish(message("fine", 1));
        outbox.acknowledged(2, BrokerAnswer.of(0));
        assertThat(stalls).isEmpty();

        lane.advance(Duration.ofSeconds(1));

        assertThat(stalls).containsExactly("ignored");
    }

    @Test
    void aSlowLinkThatMakesProgressIsNoStall() {
        Outbox outbox = outbox(5, 0);
        IntStream.range(0, 5).forEach(i -> outbox.publish(message("slow", 1)));
        for (int id = 1; id <= 5; id++) {
            lane.advance(Duration.ofSeconds(29));
            outbox.acknowledged(id, BrokerAnswer.of(0));
        }
        lane.advance(Duration.ofHours(1));

        assertThat(stalls).isEmpty();
    }

    @Test
    void aLinkEndedOverSizeBarsOnlyMessagesAsLarge() {
        Outbox outbox = outbox(5, 0);
        var small = outbox.publish(message("state", 10));
        var large = outbox.publish(message("info", 5000));
        end(outbox, ReasonCodes.PACKET_TOO_LARGE);
        assertThat(small.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.LOST);
        assertThat(large.thenApply(Receipt::delivery)).isCompletedWithValue(Delivery.TOO_LARGE);

        Outbox next = outbox(5, 0);
        assertThat(next.publish(message("info", 5000)).thenApply(Receipt::delivery))
                .isCompletedWithValue(Delivery.TOO_LARGE);
        assertThat(next.publish(message("info", 500))).isNotDone();
    }

    @Property(seed = "1", tries = 200)
    void knowsThePacketSizeToTheByte(
            @ForAll @IntRange(max = 20_000) int payload,
            @ForAll @IntRange(max = 200) int correlation,
            @ForAll @IntRange(max = 1) int qos) {
        Message message = new Message("größe/x", new byte[payload], qos, false, new byte[correlation]);

        assertThat(BrokerLimits.packetBytes(message)).isEqualTo(OutgoingPackets.publish(message, 1).length);
    }

    private Outbox outbox(int receiveMaximum, int publishesPerSecond) {
        Outbox outbox = new Outbox(this, lane, settings(publishesPerSecond), quarantine);
        outbox.open(new BrokerLimits(1, true, 1 << 20, receiveMaximum, 30, true));
        return outbox;
    }

    private static void hangUp(Outbox outbox) {
        end(outbox, BrokerAnswer.HANG_UP);
    }

    private static void end(Outbox outbox, int reasonCode) {
        end(outbox, BrokerAnswer.of(reasonCode));
    }

    private static void end(Outbox outbox, BrokerAnswer ending) {
        if (!outbox.barRefused(ending)) {
            outbox.blameInFlight(ending);
        }
        outbox.close();
    }

    private static BrokerSettings settings(int publishesPerSecond) {
        return BrokerSettings.read(
                ConnectionSettingsFixture.of("url", "tcp://h", "publishes.per.s", "" + publishesPerSecond),
                Path.of(""));
    }

    private List<String> topics() {
        return sent.stream().map(Message::topic).toList();
    }

    private static Message message(String topic, int bytes) {
        return Message.of(topic, new byte[bytes]);
    }
}
