package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttDisconnect;
import org.eclipse.paho.mqttv5.common.packet.MqttPingReq;
import org.eclipse.paho.mqttv5.common.packet.MqttPubAck;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.eclipse.paho.mqttv5.common.packet.MqttSubscribe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReconnectingConnectionTest extends ConnectionFixture {
    @Test
    void eachAttemptHasItsOwnWillAndKeepsTheSession() throws Exception {
        open();
        MqttConnect first = accept(PLAIN_CONNACK);
        await().atMost(Duration.ofSeconds(60)).until(() -> presences.get() == 1);
        broker.accept();
        assertThat(calls.take()).isEqualTo("lost");
        assertThat(presences).hasValue(0);
        MqttConnect second = broker.read(MqttConnect.class);

        assertThat(first.getWillMessage().getPayload()).containsExactly(1);
        assertThat(second.getWillMessage().getPayload()).containsExactly(2);
        assertThat(second.isCleanStart()).isFalse();
        assertThat(second.getProperties().getSessionExpiryInterval()).isEqualTo(60);
    }

    @Test
    void threadsDoNotPileUpOnABrokerThatHangsUpOrNeverAnswers() throws Exception {
        open("connect.timeout.s", "1");
        for (int i = 0; i < 3; i++) {
            broker.accept().close();
        }
        broker.accept();
        broker.awaitHangUp();
        // Its CONNECT begins, unless this attempt's second is over first.
        int unused = broker.accept().getInputStream().read();

        // The lane, and one attempt's reader and writer.
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(threads()).hasSizeLessThan(4));
        assertThat(calls).isEmpty();
    }

    @Test
    void usesNoTopicAliasAndTakesAReceiveMaximumOf65535() throws Exception {
        open();
        accept("20 09 00 00 06 21 ffff 22 000a");

        for (int i = 0; i < 2; i++) {
            connection.publish(Message.of("same", new byte[0]));
            MqttPublish sent = broker.read(MqttPublish.class);
            assertThat(sent.getTopicName()).isEqualTo("same");
            assertThat(sent.getProperties().getTopicAlias()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource({"00, ACCEPTED", "10, ACCEPTED", "87, REFUSED", "91, REFUSED", "97, REFUSED", "95, TOO_LARGE"})
    void reportsEachReasonCodeAndStaysConnected(String code, Delivery expected) throws Exception {
        open();
        accept(PLAIN_CONNACK);

        var delivery = connection.publish(Message.of("t", new byte[0])).toCompletableFuture();
        broker.write("40 03 %04x %s".formatted(broker.read(MqttPublish.class).getMessageId(), code));
        broker.write(publish("next", 1, 1));

        assertThat(delivery.get()).isEqualTo(expected);
        assertThat(inbox.take().topic()).isEqualTo("next");
    }

    @Test
    void weakensTheWillForABrokerWithoutQos1OrRetention() throws Exception {
        open();
        for (String refusal : List.of("9b", "9a")) {
            broker.accept();
            broker.read(MqttConnect.class);
            broker.write("20 03 00 " + refusal + " 00");
            broker.awaitHangUp();
        }

        MqttMessage will = accept("20 07 00 00 04 24 00 25 00").getWillMessage();

        assertThat(will.getQos()).isZero();
        assertThat(will.isRetained()).isFalse();
        assertThat(connection
                        .publish(Message.of("t", new byte[0]))
                        .toCompletableFuture()
                        .get())
                .isEqualTo(Delivery.ACCEPTED);
    }

    @Test
    void subscribesEightFiltersAtATimeWithoutIdentifiers() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        var granted = connection.subscribe(
                IntStream.range(0, 9).mapToObj(i -> "f" + i).toList());
        MqttSubscribe first = broker.read(MqttSubscribe.class);
        MqttSubscribe second = broker.read(MqttSubscribe.class);
        broker.write("90 0b %04x 00 0101010101010101".formatted(first.getMessageId()));
        broker.write("90 04 %04x 00 87".formatted(second.getMessageId()));

        assertThat(first.toString().split("MqttSubscription ", -1)).hasSize(1 + 8);
        assertThat(first.getProperties().getSubscriptionIdentifier()).isNull();
        assertThat(granted.toCompletableFuture().get()).isFalse();
    }

    @Test
    void pingsAtTheBrokersKeepAliveAndLeavesASilentOne() throws Exception {
        open("keep.alive.s", "3600");
        accept("20 06 00 00 03 13 0001");

        broker.read(MqttPingReq.class);

        assertThat(calls.take()).isEqualTo("lost");
    }

    @Test
    void noIncomingMessageEndsTheLink() throws Exception {
        open();
        accept("20 08 00 00 05 27 00000400");
        MqttPublish undecodable = publish("t", 1, 1);
        undecodable.getProperties().setCorrelationData(new byte[40_000]);

        broker.write(undecodable);
        broker.write(publish("throw", 2, 1));
        broker.write(publish("huge", 3, 5_000_000));

        for (int id = 1; id <= 3; id++) {
            assertThat(broker.read(MqttPubAck.class).getMessageId()).isEqualTo(id);
        }
        assertThat(inbox)
                .extracting(message -> message.payload().length)
                .containsExactly(1, Received.MAX_PAYLOAD_BYTES + 1);
    }

    @Test
    void closingLeavesNewMessagesWithTheBrokerAndSendsTheWillBeforeGoodbye() throws Exception {
        open();
        accept(PLAIN_CONNACK);
        connection.stopReceiving();
        broker.write(publish("late", 1, 1));

        CompletableFuture<Void> closing = CompletableFuture.runAsync(connection::close);
        MqttPublish will = broker.read(MqttPublish.class);
        broker.write("40 02 %04x".formatted(will.getMessageId()));

        assertThat(will.getTopicName()).isEqualTo("will");
        assertThat(broker.read(MqttDisconnect.class).getReturnCode()).isZero();
        closing.get();
        assertThat(inbox).isEmpty();
    }

    @Test
    void stoppingWaitsForTheMessageThatIsBeingHandedOver() throws Exception {
        open();
        accept(PLAIN_CONNACK);
        broker.write(publish("slow", 1, 1));
        inbox.take();

        Thread stopper = new Thread(connection::stopReceiving);
        stopper.start();
        Thread.State reached = await().atMost(Duration.ofSeconds(60))
                .until(stopper::getState, state -> state != Thread.State.RUNNABLE);
        slowListenerMayEnd.complete(true);
        stopper.join();

        assertThat(reached).isNotEqualTo(Thread.State.TERMINATED);
    }
}
