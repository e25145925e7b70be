package io.backlight.mqtt.bridge.internal.inbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class ReplyBatcherTest {
    private final ManualLane lane = new ManualLane();
    private final ReplyBatcher batcher = new ReplyBatcher(lane);
    private final Executor replier = batcher.forReplies(3);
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
        batcher.stop();
        reply("b");

        assertThat(sent).containsExactly("a", "b");
    }
}
