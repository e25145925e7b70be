package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.paho.mqttv5.common.packet.MqttPubComp;
import org.eclipse.paho.mqttv5.common.packet.MqttPubRec;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MisbehavingBrokerTest extends ConnectionFixture {
    @ParameterizedTest
    @ValueSource(ints = {100, 60_000})
    void oneThatStopsReadingHoldsUpNeitherPublishersNorItsOwnMessages(int bytes) throws Exception {
        open();
        accept(PLAIN_CONNACK);

        List<CompletableFuture<Delivery>> deliveries = IntStream.range(0, 200)
                .mapToObj(i ->
                        connection.publish(Message.of("t", new byte[bytes])).toCompletableFuture())
                .toList();
        broker.write(publish("heard", 1, 1));

        assertThat(inbox.take().topic()).isEqualTo("heard");
        assertThat(deliveries.get(0)).isNotDone();
        broker.accept();
        assertThat(deliveries).allMatch(delivery -> delivery.join() == Delivery.LOST);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "40 01 00",
                "30 01 00",
                "32 03 0009 74",
                "32 06 0001 74 0000 00",
                "36 06 0001 74 0001 00",
                "90 02 0001",
                "20 03 00 00 00",
                "10 00"
            })
    void aMalformedPacketEndsTheLinkWithItsCause(String packet) throws Exception {
        open();
        accept(PLAIN_CONNACK);

        broker.write(packet);

        assertThat(calls.take()).isEqualTo("lost");
        awaitLog("the broker sent a malformed packet");
    }

    @ParameterizedTest
    @ValueSource(strings = {"20 06 00 00 ffffff7f", "20 06 00 00 03 21 0000", "20 05 00 00 02 7f 00", "20 01 00"})
    void aMalformedConnackIsNoConnection(String connack) throws Exception {
        open();

        refuse(connack);

        awaitLog("the broker sent a malformed packet");
        assertThat(calls).isEmpty();
    }

    @Test
    void aMessageAtQos2IsTakenThoughItWasNotAskedFor() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        broker.write("34 07 0001 74 0005 00 2a");
        assertThat(broker.read(MqttPubRec.class).getMessageId()).isEqualTo(5);
        broker.write("62 02 0005");

        assertThat(broker.read(MqttPubComp.class).getMessageId()).isEqualTo(5);
        assertThat(inbox.take().payload()).containsExactly(42);
    }

    @Test
    void aTopicThatCannotBeEncodedIsRefusedAndTheLinkGoesOn() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        assertThat(connection.publish(Message.of("a\nb", new byte[0]))).isCompletedWithValue(Delivery.REFUSED);
        connection.publish(Message.of("next", new byte[0]));

        assertThat(broker.read(MqttPublish.class).getTopicName()).isEqualTo("next");
    }
}
