package io.backlight.mqtt.connection.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeepAliveTest {
    private final ManualLane lane = new ManualLane();
    private final long origin = lane.nanoTime();
    private final List<String> calls = new ArrayList<>();
    private final KeepAlive keepAlive = new KeepAlive(lane, () -> note("ping"), () -> note("dead"));

    @Test
    void aBusyLinkIsNotPinged() {
        run(60, keepAlive::read, keepAlive::written);

        assertThat(calls).isEmpty();
    }

    @Test
    void aSilentBrokerHasOnePeriodToAnswer() {
        run(60, keepAlive::written);

        assertThat(calls).containsExactly("ping at 10", "dead at 20");
    }

    @Test
    void aBrokerThatTalksButDoesNotReadIsDeadToo() {
        run(60, keepAlive::read);

        assertThat(calls).containsExactly("ping at 10", "dead at 20");
    }

    @Test
    void aQuietLinkLivesOnItsPings() {
        keepAlive.start(Duration.ofSeconds(10));
        for (int round = 0; round < 3; round++) {
            lane.advance(Duration.ofSeconds(10));
            keepAlive.written();
            keepAlive.read();
        }

        assertThat(calls).containsExactly("ping at 10", "ping at 20", "ping at 30");
    }

    @Test
    void nothingFollowsTheStop() {
        run(15);
        keepAlive.stop();
        lane.advance(Duration.ofMinutes(1));

        assertThat(calls).containsExactly("ping at 10");
    }

    private void run(int seconds, Runnable... eachSecond) {
        keepAlive.start(Duration.ofSeconds(10));
        for (int second = 0; second < seconds; second++) {
            lane.advance(Duration.ofSeconds(1));
            List.of(eachSecond).forEach(Runnable::run);
        }
    }

    private void note(String what) {
        calls.add(what + " at " + Duration.ofNanos(lane.nanoTime() - origin).toSeconds());
    }
}
