package io.backlight.mqtt.bridge.internal.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FormerTopicsTest extends BridgeFixture {
    private static final String OLD_STATUS = "old/gw/status";

    @BeforeEach
    void runUnderTheOldRoot() {
        display("lobby");
        start("root=old");
        stop();
        assertThat(oldTopics()).hasSize(4);
    }

    private List<String> oldTopics() {
        return broker.retained.keySet().stream()
                .filter(topic -> topic.startsWith("old/"))
                .toList();
    }

    @Test
    void theyAreRemovedOnceThoughTheGatewayRestartedBeforeItCould() {
        start("root=between");
        stop();
        start();
        lane.advance(Duration.ofMinutes(1));
        assertThat(broker.retained.keySet()).hasSize(4).allMatch(topic -> topic.startsWith("backlight/gw/"));

        stop();
        broker.accepted.clear();
        start();
        lane.advance(Duration.ofMinutes(1));
        assertThat(broker.payloads("old/#")).isEmpty();
    }

    @Test
    void aCloneLeavesTheTopicsOfItsOriginalForGood() {
        start();
        broker.deliver(OLD_STATUS, "online", null);
        lane.advance(Duration.ofHours(1));
        stop();
        start();
        lane.advance(Duration.ofHours(1));

        assertThat(oldTopics()).hasSize(4);
    }

    @Test
    void afterAPowerCutItsOwnWillIsAwaited() {
        start();
        broker.deliver(OLD_STATUS, "online", null);
        lane.advance(Duration.ofSeconds(45));
        assertThat(oldTopics()).hasSize(4);

        broker.deliver(OLD_STATUS, "offline", null);
        lane.advance(FormerTopics.WILL_DELAY);
        assertThat(oldTopics()).isEmpty();
    }

    @Test
    void aQuotaThatLetsOneThroughAtATimeOnlyDelaysThem() {
        AtomicLong nextAllowed = new AtomicLong(lane.nanoTime());
        broker.verdict = message -> {
            if (!message.topic().startsWith("old/")) {
                return Delivery.ACCEPTED;
            }
            long now = lane.nanoTime();
            return nextAllowed.getAndSet(now + 1_000_000_000) <= now ? Delivery.ACCEPTED : Delivery.REFUSED;
        };
        start();
        lane.advance(Duration.ofMinutes(5));

        assertThat(oldTopics()).isEmpty();
    }

    @Test
    void aRefusalThatLastsIsLeftToTheNextStart() {
        List<Message> refused = new ArrayList<>();
        broker.verdict = message ->
                message.topic().startsWith("old/") && refused.add(message) ? Delivery.REFUSED : Delivery.ACCEPTED;
        start();
        lane.advance(Duration.ofHours(1));
        reconnect();
        lane.advance(Duration.ofHours(1));
        assertThat(refused).hasSize(4 * 8);

        broker.verdict = message -> Delivery.ACCEPTED;
        stop();
        start();
        lane.advance(Duration.ofMinutes(1));
        assertThat(oldTopics()).isEmpty();
    }

    @Test
    void goingBackToTheOldNameKeepsItsTopics() {
        start();
        stop();
        start("root=old");
        lane.advance(Duration.ofMinutes(1));

        assertThat(broker.retained.keySet()).hasSize(4).isEqualTo(Set.copyOf(oldTopics()));
    }
}
