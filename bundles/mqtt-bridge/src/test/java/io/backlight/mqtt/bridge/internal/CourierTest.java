package io.backlight.mqtt.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class CourierTest {
    private final ManualLane lane = new ManualLane();
    private final Courier courier = new Courier(lane);
    private final Executor replier = courier.forReplies(3);
    private final List<String> sent = new ArrayList<>();

    private void reply(String display) {
        replier.execute(() -> sent.add(display));
    }

    @Test
    void theLastReplyTakesTheOthersWithIt() {
        reply("a");
        reply("b");
        assertThat(sent).isEmpty();

        reply("c");
        assertThat(sent).containsExactly("a", "b", "c");
    }

    @Test
    void aMemberThatHangsHoldsUpNoOtherReply() {
        reply("a");
        lane.advance(Duration.ofMillis(4));

        assertThat(sent).containsExactly("a");
    }

    @Test
    void stoppingLosesNoReplyThoughTheLaneIsHeld() {
        reply("a");
        courier.stop();
        reply("b");

        assertThat(sent).containsExactly("a", "b");
    }
}
