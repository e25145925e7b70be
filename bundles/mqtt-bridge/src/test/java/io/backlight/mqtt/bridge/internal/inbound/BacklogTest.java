package io.backlight.mqtt.bridge.internal.inbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.display.Command;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeDisplay;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BacklogTest extends BridgeFixture {
    private static final String SET = "backlight/gw/display/lobby/set";
    private static final String REPLIES = "backlight/gw/display/+/reply";

    private FakeDisplay lobby;

    @BeforeEach
    void loseTheLink() {
        lobby = display("lobby");
        start("commands.per.s=10");
        broker.reconnect();
        lane.run();
    }

    @Test
    void whatWaitedReachesTheDisplayAsOneInOrderAndEachIsAnswered() {
        broker.connect();
        List.of("OFF", "bad", "100").forEach(payload -> broker.deliver(SET, payload, null));
        lane.advance(BacklogBuffer.PAUSE.dividedBy(2));
        broker.deliver("backlight/groups/hall/set", "20", null);
        settle();

        assertThat(lobby.backlogs).containsExactly(3);
        assertThat(lobby.commands).extracting(Command::brightness).containsExactly(null, 100.0, 20.0);
        assertThat(broker.payloads(REPLIES))
                .map(reply -> reply.contains("\"ok\":true"))
                .containsExactly(true, false, true, true);

        broker.deliver(SET, "30", null);
        assertThat(lobby.commands).hasSize(4);
    }

    @Test
    void onASlowLinkBurstsThatAreARoundTripApartAreOneBacklog() {
        BacklogRecorder recorder = new BacklogRecorder();
        BacklogBuffer buffer = new BacklogBuffer(lane, recorder, () -> CompletableFuture.completedStage(true));
        buffer.connected();
        for (int burst = 0; burst < 5; burst++) {
            buffer.offer(command("1"), true, true);
            lane.advance(Duration.ofMillis(600));
            if (burst == 0) {
                buffer.subscribed();
            }
        }
        lane.advance(Duration.ofSeconds(1));

        assertThat(recorder.backlogs).containsExactly(5);
    }

    @Test
    void aStallIsNotTheEndOfABacklog() {
        BacklogRecorder recorder = new BacklogRecorder();
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        BacklogBuffer buffer = new BacklogBuffer(lane, recorder, () -> answer);
        buffer.connected();
        buffer.offer(command("OFF"), true, true);
        buffer.subscribed();
        lane.advance(Duration.ofSeconds(3));

        buffer.offer(command("100"), true, true);
        answer.complete(true);
        lane.advance(BacklogBuffer.PAUSE.dividedBy(2));
        buffer.offer(command("20"), true, true);
        lane.advance(BacklogBuffer.PAUSE);

        assertThat(recorder.backlogs).containsExactly(3);
    }

    @Test
    void aBrokerThatNeverAnswersHoldsABacklogOnlyForAWhile() {
        BacklogRecorder recorder = new BacklogRecorder();
        BacklogBuffer buffer = new BacklogBuffer(lane, recorder, CompletableFuture::new);
        buffer.connected();
        buffer.offer(command("20"), true, true);
        buffer.subscribed();

        lane.advance(BacklogBuffer.LONGEST_WAIT);

        assertThat(recorder.backlogs).containsExactly(1);
    }

    @Test
    void aSteadyStreamIsHeldOnlyForAWhile() {
        broker.connect();
        for (int i = 0; i < BacklogBuffer.LONGEST_WAIT.toMillis() / 100 + 1; i++) {
            broker.deliver(SET, "10", null);
            lane.advance(Duration.ofMillis(100));
        }

        assertThat(lobby.commands).hasSize(51);
    }

    @Test
    void aLargeGroupsBacklogIsNeverBusy() {
        IntStream.range(1, 100).forEach(i -> display("d" + i));
        broker.connect();
        IntStream.rangeClosed(1, 400).forEach(i -> broker.deliver("backlight/groups/all/set", "" + i / 4.0, null));
        settle();

        assertThat(broker.payloads(REPLIES)).hasSize(40_000).allMatch(reply -> reply.contains("\"ok\":true"));
        assertThat(lobby.state().orElseThrow().brightness()).isEqualTo(100);
    }

    @Test
    void aHungBusHoldsUpNoOtherDisplay() {
        display("hung").hangs = true;
        broker.connect();
        broker.deliver("backlight/groups/all/set", "10", null);
        settle();

        broker.deliver(SET, "20", null);

        assertThat(lobby.commands).extracting(Command::brightness).containsExactly(10.0, 20.0);
    }

    @Test
    void whatFollowsALargeBacklogWaitsLestItFindTheDisplaysQueueFull() {
        lobby.hangs = true;
        broker.connect();
        IntStream.range(0, 16_000).forEach(i -> broker.deliver(SET, "10", null));
        settle();

        broker.deliver(SET, "20", null);

        assertThat(lobby.commands).hasSize(16_000);
    }

    @Test
    void aStopAnswersWhatWasHeld() {
        broker.connect();
        broker.deliver(SET, "10", null);
        stop();

        assertThat(broker.payloads(REPLIES)).singleElement().asString().contains("\"ok\":true");
    }

    @Test
    void withNoRoomLeftTheOldestGiveWayAndNoneVanishes() {
        BacklogRecorder recorder = new BacklogRecorder();
        recorder.outcome = new CompletableFuture<>();
        BacklogBuffer buffer = new BacklogBuffer(lane, recorder, () -> CompletableFuture.completedStage(true));
        buffer.connected();
        Received large = command("1".repeat(BacklogBuffer.MAX_HELD_BYTES / 10));
        IntStream.range(0, 30).forEach(i -> buffer.offer(large, true, true));
        recorder.outcome.complete(true);
        buffer.finish();

        assertThat(recorder.backlogs).containsExactly(10, 9);
        assertThat(recorder.overflows).isEqualTo(11);
    }

    @Test
    void repliesWaitForTheBrokerToTakeEarlierOnes() {
        List<CompletableFuture<Boolean>> sent = new ArrayList<>();
        new ReplyPacer()
                .add(
                        1000,
                        i -> {
                            sent.add(new CompletableFuture<>());
                            return sent.get(i);
                        },
                        () -> {});
        assertThat(sent).hasSize(ReplyPacer.WINDOW);

        sent.get(0).complete(true);
        assertThat(sent).hasSize(ReplyPacer.WINDOW + 1);
    }

    private static Received command(String payload) {
        return new Received(SET, payload.getBytes(StandardCharsets.UTF_8), false, null, null, null);
    }

    private static final class BacklogRecorder implements BacklogBuffer.Receiver {
        final List<Integer> backlogs = new ArrayList<>();
        CompletableFuture<Boolean> outcome = CompletableFuture.completedFuture(true);
        int overflows;

        @Override
        public void one(Received message) {
            throw new AssertionError("passed on by itself");
        }

        @Override
        public CompletionStage<?> backlog(List<Received> messages) {
            backlogs.add(messages.size());
            return outcome;
        }

        @Override
        public void overflow(Received message) {
            overflows++;
        }
    }
}
