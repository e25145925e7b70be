package io.backlight.mqtt.connection.internal.reconnect;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.link.ServerState;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ServerRotationTest {
    @Test
    void staysWithAServerThatWorkedAndWaitsOnlyBetweenRounds() {
        ManualLane lane = new ManualLane();
        ServerRotation rotation = new ServerRotation(
                BrokerUrl.parseList("tcp://a, tcp://b, tcp://c").stream()
                        .map(url -> ServerState.of(url, lane))
                        .toList(),
                new Backoff(Duration.ofSeconds(30), new Random(1)));

        assertThat(List.of(rotation.failed(), rotation.failed())).containsOnly(0L);
        assertThat(rotation.failed()).isPositive();
        rotation.lost(Duration.ofSeconds(1));
        assertThat(rotation.current().url().host()).isEqualTo("b");
        assertThat(rotation.lost(ServerRotation.STABLE)).isPositive();
        assertThat(rotation.current().url().host()).isEqualTo("b");
    }
}
