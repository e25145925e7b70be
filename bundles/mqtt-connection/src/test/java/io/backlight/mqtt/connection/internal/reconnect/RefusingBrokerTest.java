package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttPingReq;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusingBrokerTest extends ConnectionFixture {
    @Test
    void aPubackBeforeADisconnectNamesTheTopicThatIsToBlame() throws Exception {
        open();
        accept(PLAIN_CONNACK);
        var innocent = send("innocent");
        var forbidden = send("forbidden");
        broker.read(MqttPublish.class);
        broker.write("40 03 %04x 87  e0 01 87"
                .formatted(broker.read(MqttPublish.class).getMessageId()));
        assertThat(calls.take()).isEqualTo("lost");
        assertThat(innocent.get().delivery()).isEqualTo(Delivery.LOST);
        assertThat(forbidden.get().delivery()).isEqualTo(Delivery.REFUSED);

        accept(PLAIN_CONNACK);

        assertThat(send("forbidden").get().delivery()).isEqualTo(Delivery.REFUSED);
        assertThat(send("innocent")).isNotDone();
        assertThat(broker.read(MqttPublish.class).getTopicName()).isEqualTo("innocent");
    }

    @Test
    void aTopicOverWhichTheBrokerHangsUpIsBarredAndNotTakenForARival() throws Exception {
        open();
        accept(PLAIN_CONNACK);
        int hangUps = 0;
        for (Delivery delivery = Delivery.LOST; delivery == Delivery.LOST; hangUps++) {
            var denied = send("denied");
            broker.read(MqttPublish.class);
            broker.accept();
            assertThat(calls.take()).isEqualTo("lost");
            broker.read(MqttConnect.class);
            broker.write(PLAIN_CONNACK);
            assertThat(calls.take()).isEqualTo("connected");
            delivery = denied.get().delivery();
        }

        assertThat(hangUps).isGreaterThanOrEqualTo(3);
        assertThat(send("denied").get().delivery()).isEqualTo(Delivery.REFUSED);
        awaitLog("refuses a message to 'denied'", "hangs up each time");
        // It takes more than three only where a hang-up came too late to be laid to the message.
        assertThat(log.stream().anyMatch(line -> line.contains("the same id"))).isEqualTo(hangUps > 3);
    }

    @ParameterizedTest
    @CsvSource({"80, false", "87, false", "97, false", "95, true", "99, true"})
    void onlyAnObjectionToTheMessageItselfIsPermanent(String code, boolean permanent) throws Exception {
        open();
        accept(PLAIN_CONNACK);

        var receipt = send("t");
        broker.write("40 09 %04x %s 05 1f 0002 6e6f"
                .formatted(broker.read(MqttPublish.class).getMessageId(), code));

        assertThat(receipt.get().permanent()).isEqualTo(permanent);
        awaitLog("refuses a message", "0x" + code, "it says 'no'");
    }

    @Test
    void aPubackThatNeverComesEndsTheLink() throws Exception {
        open("connect.timeout.s", "2", "keep.alive.s", "1");
        accept("20 06 00 00 03 13 0e10");

        assertThat(send("ignored").get().delivery()).isEqualTo(Delivery.LOST);

        awaitLog("did not acknowledge a message to 'ignored' within 2 s");
        assertThat(calls.take()).isEqualTo("lost");
        accept(PLAIN_CONNACK);
    }

    @Test
    void logsTheReasonStringAndTheServerReference() throws Exception {
        open();
        refuse("20 0c 00 9c 09 1f 0002 6e6f 1c 0001 62");
        awaitLog("refused the connection", "it says 'no'", "refers to the server 'b'");

        accept(PLAIN_CONNACK);
        broker.write("e0 07 9d 05 1c 0002 630a");

        awaitLog("ended the connection", "refers to the server 'c\\u000a'");
    }

    @Test
    void aServerKeepAliveOfZeroStillFindsADeadLink() throws Exception {
        open("keep.alive.s", "1");
        accept("20 06 00 00 03 13 0000");

        broker.read(MqttPingReq.class);

        assertThat(calls.take()).isEqualTo("lost");
    }

    @Test
    void theWillIsRetainedAgainOnceTheBrokerCan() throws Exception {
        open();
        refuse("20 03 00 9a 00");
        assertThat(accept("20 05 00 00 02 25 00").getWillMessage().isRetained()).isFalse();

        broker.accept();

        assertThat(broker.read(MqttConnect.class).getWillMessage().isRetained()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"20 02 00 01", "20 02 00 00", "20 02 00 02", "20 02 00 05", ""})
    void namesABrokerThatSpeaksOnlyMqtt3(String answer) throws Exception {
        open();
        Socket client = broker.accept();
        broker.read(MqttConnect.class);
        broker.write(answer);
        client.shutdownOutput();

        awaitLog("cannot connect", "3.1.1");
    }

    @Test
    void aPasswordFileThatIsAwayOrEmptyDoesNotStopAReconnection(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("password"), "first");
        open("username", "gw", "password.file", file.toString());
        accept(PLAIN_CONNACK);

        Files.delete(file);
        assertThat(passwordOfNextLink()).isEqualTo("first");
        Files.writeString(file, "");
        assertThat(passwordOfNextLink()).isEqualTo("first");
        Files.writeString(file, "second");
        assertThat(passwordOfNextLink()).isEqualTo("second");
        awaitLog("password.file", "does not exist", "only until a restart");
    }

    @Test
    void theTraceShowsEachPacketAndNoSecret() throws Exception {
        System.setProperty("backlight.log", "mqtt-connection=trace");
        try {
            open("username", "gw", "password", "hunter2");
            accept(PLAIN_CONNACK);
            byte[] secret = "hunter2".getBytes(StandardCharsets.UTF_8);
            connection.publish(new Message("out", secret, 1, false, secret));
            broker.write("40 02 %04x".formatted(broker.read(MqttPublish.class).getMessageId()));
            broker.write("32 0e 0002 696e 0009 00" + HexFormat.of().formatHex(secret));
            awaitLog("> PUBACK id=9");
        } finally {
            System.clearProperty("backlight.log");
        }

        assertThat(String.join("\n", log))
                .contains(
                        "> CONNECT",
                        "< CONNACK",
                        "qos=1 out (7 bytes)",
                        "< PUBACK",
                        "< PUBLISH id=9 qos=1 in (7 bytes)")
                .doesNotContain("hunter2", "68756e");
    }

    private String passwordOfNextLink() throws Exception {
        broker.write("e0 01 8b");
        assertThat(calls.take()).isEqualTo("lost");
        return new String(accept(PLAIN_CONNACK).getPassword(), StandardCharsets.UTF_8);
    }

    private CompletableFuture<Receipt> send(String topic) {
        return connection.publishWithReceipt(Message.of(topic, new byte[0])).toCompletableFuture();
    }
}
