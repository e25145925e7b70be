package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Received;
import io.backlight.api.mqtt.Subscription;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Pattern;
import org.eclipse.paho.mqttv5.common.packet.MqttPubAck;
import org.eclipse.paho.mqttv5.common.packet.MqttSubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttUnsubscribe;
import org.eclipse.paho.mqttv5.common.packet.MqttWireMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubscriptionsTest extends ConnectionFixture {
    private final BlockingQueue<List<Subscription>> answers = new LinkedBlockingQueue<>();

    @ParameterizedTest
    @ValueSource(strings = {"80", "97", "a2"})
    void carriesOnWithWhatWasGrantedAndAsksAgainForTheRest(String code) throws Exception {
        open();
        accept(PLAIN_CONNACK);

        connection.keepSubscribed(List.of("first", "second"), answers::add);
        broker.write("90 0a %04x 05 1f 0002 6e6f 01 %s".formatted(expect("first", "second"), code));
        broker.write(publish("first", 1, 1));

        List<Subscription> partly = answers.take();
        assertThat(partly).extracting(Subscription::granted).containsExactly(true, false);
        assertThat(partly.get(1).reason()).containsIgnoringCase("0x" + code).contains("it says 'no'");
        // The second try comes after a second, and may overtake the PUBACK.
        List<MqttWireMessage> next = List.of(broker.read(MqttWireMessage.class), broker.read(MqttWireMessage.class));
        assertThat(next).hasAtLeastOneElementOfType(MqttPubAck.class);
        MqttSubscribe again = (MqttSubscribe) next.get(next.get(0) instanceof MqttPubAck ? 1 : 0);
        broker.write("90 04 %04x 00 01".formatted(idOf(again, "second")));
        assertThat(answers.take()).extracting(Subscription::granted).containsExactly(true, true);
        assertThat(calls).isEmpty();
    }

    @Test
    void aSubackThatNeverComesIsReportedAndAskedForAgain() throws Exception {
        open("connect.timeout.s", "2", "keep.alive.s", "1");
        accept("20 06 00 00 03 13 0e10");

        connection.keepSubscribed(List.of("ignored"), answers::add);
        expect("ignored");

        assertThat(answers.take()).containsExactly(new Subscription("ignored", false, "no answer within 2 s"));
        broker.write("90 04 %04x 00 01".formatted(expect("ignored")));
        assertThat(answers.take()).allMatch(Subscription::granted);
    }

    @Test
    void aSubackWithTooFewCodesGrantsNoMoreThanItSays() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        var granted = connection.subscribe(List.of("one", "two"));
        broker.write("90 04 %04x 00 01".formatted(expect("one", "two")));

        assertThat(granted.toCompletableFuture().get()).isFalse();
    }

    @Test
    void aFilterOverWhichTheBrokerEndsTheLinkIsFoundAndLeftOut() throws Exception {
        open();
        List<String> filters = List.of("good", "bad");
        accept(PLAIN_CONNACK);
        connection.keepSubscribed(filters, answers::add);
        expect("good", "bad");
        broker.write("e0 01 87");
        assertThat(calls.take()).isEqualTo("lost");

        accept(PLAIN_CONNACK);
        connection.keepSubscribed(filters, answers::add);
        broker.write("90 04 %04x 00 01".formatted(expect("good")));
        expect("bad");
        broker.write("e0 01 87");
        assertThat(calls.take()).isEqualTo("lost");

        accept(PLAIN_CONNACK);
        connection.keepSubscribed(filters, answers::add);
        broker.write("90 04 %04x 00 01".formatted(expect("good")));
        assertThat(answers.take()).extracting(Subscription::granted).containsExactly(true, false);
    }

    @Test
    void aTopicGetsTheDotsOfItsFilterBackUnlessAnotherFilterTakesItAsItIs() throws Exception {
        open();
        accept(PLAIN_CONNACK);
        connection.keepSubscribed(List.of("spBv1.0/+", "a.b", "a/b"), answers::add);

        broker.write(publish("spBv1/0/x", 1, 1));
        broker.write(publish("a/b", 2, 1));

        assertThat(List.of(inbox.take(), inbox.take())).map(Received::topic).containsExactly("spBv1.0/x", "a/b");
    }

    @Test
    void anyUnsubackIsAnAnswer() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        var answered = connection.unsubscribe(List.of("f"));
        broker.write(
                "b0 04 %04x 00 97".formatted(broker.read(MqttUnsubscribe.class).getMessageId()));

        assertThat(answered.toCompletableFuture().get()).isTrue();
    }

    @Test
    void aMessageTellsItsPacketIdAndWhetherItCameBefore() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        broker.write("32 06 0001 74 0007 00  3a 06 0001 74 0007 00  30 04 0001 74 00");

        assertThat(List.of(inbox.take(), inbox.take(), inbox.take()))
                .map(message -> message.packetId() + " " + message.redelivered())
                .containsExactly("7 false", "7 true", "0 false");
    }

    /** Reads a SUBSCRIBE for just these, and returns its packet id. */
    private int expect(String... filters) throws Exception {
        return idOf(broker.read(MqttSubscribe.class), filters);
    }

    private static int idOf(MqttSubscribe packet, String... filters) {
        assertThat(Pattern.compile("topic=([^,]+)")
                        .matcher(packet.toString())
                        .results()
                        .map(match -> match.group(1)))
                .containsExactly(filters);
        return packet.getMessageId();
    }
}
