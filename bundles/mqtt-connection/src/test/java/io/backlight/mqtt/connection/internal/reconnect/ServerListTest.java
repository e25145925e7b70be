package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Message;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.paho.mqttv5.common.packet.MqttConnect;
import org.eclipse.paho.mqttv5.common.packet.MqttDisconnect;
import org.eclipse.paho.mqttv5.common.packet.MqttPublish;
import org.junit.jupiter.api.Test;

class ServerListTest extends ConnectionFixture {
    @Override
    public Message farewell(Message will) {
        return Message.of("farewell", will.payload());
    }

    @Test
    void aPlannedStopCanEndWithTheWill() throws Exception {
        open();
        accept(PLAIN_CONNACK);

        CompletableFuture<Void> closing = CompletableFuture.runAsync(connection::closeWithWill);

        expectFarewell(broker);
        closing.get();
    }

    @Test
    void aServerThatIsNotReachedIsPassedAndCostsNoWill() throws Exception {
        ScriptedBroker absent = new ScriptedBroker();
        absent.close();
        open("url", "tcp://" + absent.address() + ", tcp://" + broker.address());

        MqttConnect connect = accept(PLAIN_CONNACK);

        assertThat(connect.getWillMessage().getPayload()).containsExactly(1);
        assertThat(connection.server()).contains("mqtt://" + broker.address());
        awaitLog("cannot connect to mqtt://" + absent.address());
    }

    @Test
    void theOwnerStepsThroughTheListAndRoundAgain() throws Exception {
        try (ScriptedBroker second = new ScriptedBroker()) {
            open("url", "tcp://" + broker.address() + ", tcp://" + second.address());
            for (ScriptedBroker server : List.of(broker, second, broker)) {
                accept(server, PLAIN_CONNACK);
                assertThat(connection.server()).contains("mqtt://" + server.address());

                connection.nextServer();
                connection.nextServer();

                expectFarewell(server);
                assertThat(calls.take()).isEqualTo("lost");
            }
        }
    }

    private static void expectFarewell(ScriptedBroker server) throws Exception {
        MqttPublish farewell = server.read(MqttPublish.class);
        server.write("40 02 %04x".formatted(farewell.getMessageId()));
        assertThat(farewell.getTopicName()).isEqualTo("farewell");
        assertThat(server.read(MqttDisconnect.class).getReturnCode()).isEqualTo(0x04);
    }
}
