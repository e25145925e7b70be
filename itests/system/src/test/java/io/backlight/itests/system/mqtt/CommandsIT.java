package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands, good and bad, through Mosquitto to simulated chips. The heap is smaller than the largest payload. */
class CommandsIT {
    @AutoClose
    private static final Mosquitto BROKER = Mosquitto.started();

    @AutoClose
    private static final GatewayProcess GATEWAY = new GatewayProcess("gw")
            .environment("BACKLIGHT_JAVA_OPTS", "-Xmx28m")
            .broker(BROKER.url())
            .simulated("lobby", "ISL97673")
            .simulated("hall", "ISL97635");

    private static final String SET = GATEWAY.topic("lobby", "set");

    @AutoClose
    private final TestClient client = TestClient.connect(BROKER.url(), "backlight/gw/status", "+/+/+/+/reply");

    @BeforeAll
    static void start() {
        GATEWAY.start();
    }

    @BeforeEach
    void light() {
        client.await(GATEWAY.topic("status"), "online");
        assertMatches(client.request(SET, "40"), "{'ok':true,'display':'lobby','gateway':'gw','state':{'pwm':102}}");
    }

    static Stream<Arguments> badPayloads() {
        return Stream.of(
                bad("{\"brightness\":", "invalid-command", "not valid JSON"),
                bad("", "invalid-command", "ON, OFF"),
                bad("{\"channels\":" + "[".repeat(8000), "invalid-command", "nested"),
                bad("{\"brightness\":140}", "invalid-command", "0 to 100"),
                bad("{\"brightness\":10,\"colour\":1}", "invalid-command", "'colour' is unknown"),
                bad("{\"brightness\":10,\"channels\":[7]}", "", "7"),
                bad("10" + " ".repeat(16_383), "too-large", "16384"),
                bad("1".repeat(30_000_000), "too-large", "16384"),
                Arguments.of("10".getBytes(StandardCharsets.UTF_16), "invalid-command", "UTF-8"));
    }

    private static Arguments bad(String payload, String code, String cause) {
        return Arguments.of(payload.getBytes(StandardCharsets.UTF_8), code, cause);
    }

    @ParameterizedTest(name = "{index}: {2}")
    @MethodSource("badPayloads")
    void aBadPayloadIsRefusedByCauseAndChangesNothing(byte[] payload, String code, String cause) {
        int writes = chip().path("writes").asInt();
        MqttMessage message = TestClient.message("");
        message.setPayload(payload);

        JsonNode error =
                assertMatches(client.request(SET, message), "{'ok':false}").path("error");

        assertThat(error.path("code").asText()).contains(code);
        assertThat(error.path("message").asText()).contains(cause);
        assertMatches(chip(), "{'light':0.4,'writes':" + writes + "}");
        assertMatches(client.request(GATEWAY.topic("hall", "get"), "anything"), "{'ok':true}");
        assertThat(GATEWAY.process().log()).noneMatch(line -> line.contains("lost the connection"));
    }

    @Test
    void namesThatDoNotExistAreRefused() {
        assertMatches(
                client.request(GATEWAY.topic("attic", "set"), "{'id':'a'}"),
                "{'id':'a','error':{'code':'unknown-display'}}");
        assertMatches(client.request(GATEWAY.topic("sim/attic/set"), "{}"), "{'error':{'code':'unsupported'}}");
        assertMatches(
                client.request(GATEWAY.topic("sim/lobby/set"), "{'id':1,'opn':[1]}"),
                "{'id':1,'error':{'code':'invalid-command'}}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"backlight/gw/display/hall/set", "backlight/other/status", "homeassistant/status", "$SYS/x"})
    void aResponseTopicCannotBorrowTheGatewaysRights(String responseTopic) {
        client.subscribe("#");
        int mark = client.mark();
        MqttMessage message = TestClient.message("{\"id\":\"sly\"}");
        message.getProperties().setResponseTopic(responseTopic);
        message.getProperties().setCorrelationData(new byte[] {0, -1});

        client.publish(SET, message);

        ReceivedMessage reply = client.await(mark, "#", "{'id':'sly','ok':true}");
        assertThat(reply.topic()).isEqualTo(GATEWAY.topic("lobby", "reply"));
        assertThat(reply.message().getProperties().getCorrelationData()).containsExactly(0, -1);
    }

    @Test
    void aBurstOfTenThousandIsAllAnsweredAndTheLastWins() {
        client.subscribe(GATEWAY.topic("events"));
        client.request(GATEWAY.topic("hall", "set"), "50");
        int mark = client.mark();

        for (int i = 1; i <= 10_000; i++) {
            client.send(
                    SET,
                    TestClient.message("{\"id\":" + i + ",\"brightness\":" + (i < 10_000 ? 1 + i % 50 : 80) + "}"));
            if (i == 5000) {
                client.send(GATEWAY.topic("sim/hall/set"), TestClient.message("{\"open\":[2]}"));
            }
        }

        List<ReceivedMessage> replies = client.await(mark, GATEWAY.topic("lobby", "reply"), 10_000, reply -> true);
        assertThat(replies).allMatch(reply -> reply.matches("{'ok':true}"));
        assertThat(replies.stream()
                        .map(reply -> reply.json().path("id").asInt())
                        .distinct()
                        .count())
                .isEqualTo(10_000);
        assertMatches(chip(), "{'light':0.8}");
        client.await(mark, GATEWAY.topic("events"), "{'display':'hall','channel':2}");
    }

    @Test
    void everyCommandIsAnsweredWhileTheBridgeAndTheConnectionAreReplaced() throws Exception {
        int mark = client.mark();
        CompletableFuture<Void> swaps = CompletableFuture.runAsync(() -> {
            GATEWAY.deploy(GatewayProcess.bundle("mqtt-bridge"));
            assertMatches(client.request(GATEWAY.topic("hall", "get"), ""), "{'ok':true}");
            GATEWAY.deploy(GatewayProcess.bundle("mqtt-connection"));
        });
        int sent = 0;
        do {
            for (int i = 0; i < 20; i++) {
                client.publish(SET, "{\"id\":" + ++sent + ",\"brightness\":" + (1 + sent % 100) + "}");
            }
            client.await(mark, GATEWAY.topic("lobby", "reply"), sent, reply -> true);
        } while (!swaps.isDone());
        swaps.get();

        assertThat(client.received(mark, GATEWAY.topic("lobby", "reply")))
                .allMatch(reply -> reply.matches("{'ok':true}"))
                .map(reply -> reply.json().path("id").asInt())
                .isEqualTo(IntStream.rangeClosed(1, sent).boxed().toList());
        client.await(mark, GATEWAY.topic("status"), 2, status -> status.matches("offline"));
        assertThat(client.received(mark, GATEWAY.topic("status")))
                .filteredOn(status -> status.matches("offline"))
                .hasSize(2);
    }

    private JsonNode chip() {
        return client.request(GATEWAY.topic("sim/lobby/set"), "{}").path("sim");
    }
}
