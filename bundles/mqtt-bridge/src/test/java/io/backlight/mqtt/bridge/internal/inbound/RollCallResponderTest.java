package io.backlight.mqtt.bridge.internal.inbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.mqtt.bridge.internal.BridgeFixture;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RollCallResponderTest extends BridgeFixture {
    private static final String ALL = "backlight/groups/@roll-call/set";

    @BeforeEach
    void startAndForget() {
        display("lobby");
        start();
        broker.accepted.clear();
    }

    @ParameterizedTest
    @ValueSource(strings = {ALL, "backlight/gw/display/@roll-call/get"})
    void bringsTheWholePicture(String topic) {
        broker.deliver(topic, "", null);
        lane.advance(Duration.ofSeconds(1));

        assertThat(broker.accepted)
                .map(message -> message.topic().replace("backlight/gw/", ""))
                .containsExactlyInAnyOrder("status", "info", "display/lobby/state", "display/lobby/availability");
    }

    @Test
    void withAResponseTopicOnlyNamesTheGateway() {
        broker.deliver(ALL, "{\"spreadMs\":0}", "backlight/replies/hub");
        lane.run();

        assertThat(broker.payloads("#")).containsExactly("{\"gateway\":\"gw\"}");
    }

    @Test
    void aFloodGetsFewAnswersAndTheLastCallerStillGetsThePicture() {
        IntStream.range(0, 1000).forEach(i -> broker.deliver(ALL, "{\"announce\":true}", "backlight/replies/x"));
        lane.advance(Duration.ofMinutes(1));

        assertThat(broker.payloads("backlight/replies/x")).hasSize(RollCallResponder.MAX_WAITING);
        assertThat(broker.payloads("backlight/gw/status")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"50", "{\"spreadMs\":-1}", "{\"spreadMs\":1e99}", "{\"announce\":\"no\"}"})
    void aMalformedOneDoesNothing(String payload) {
        broker.deliver(ALL, payload, "backlight/replies/x");
        lane.advance(Duration.ofMinutes(2));

        assertThat(broker.accepted).isEmpty();
    }
}
