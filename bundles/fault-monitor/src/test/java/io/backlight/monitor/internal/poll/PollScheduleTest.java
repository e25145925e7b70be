package io.backlight.monitor.internal.poll;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.fault.Probe;
import io.backlight.monitor.internal.ScriptedDisplay;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PollScheduleTest {
    private final ManualLane lane = new ManualLane();
    private final PollSchedule schedule = new PollSchedule(lane);

    private ScriptedDisplay add(String name, int pollMillis, String bus, long wireMicros) {
        ScriptedDisplay display = new ScriptedDisplay(name);
        display.policy = new Probe.Policy(pollMillis, bus, wireMicros * 1000, false, Channels.first(6));
        schedule.add(display);
        return display;
    }

    @Test
    void eachDisplayIsPolledAtItsOwnPeriodUntilRemoved() {
        ScriptedDisplay quick = add("quick", 20, "a", 390);
        ScriptedDisplay slow = add("slow", 250, "a", 390);
        lane.advance(Duration.ofSeconds(1));
        schedule.remove(quick);
        lane.advance(Duration.ofSeconds(1));

        assertThat(List.of(quick.polls, slow.polls)).containsExactly(50, 8);
        assertThat(schedule.pollMillis("quick")).isEmpty();
    }

    @Test
    void displaysThatCameAtDifferentTimesShareAWakeUp() {
        ScriptedDisplay first = add("first", 100, "a", 390);
        lane.advance(Duration.ofMillis(37));
        ScriptedDisplay second = add("second", 100, "b", 390);
        lane.advance(Duration.ofMillis(62));
        assertThat(first.polls + second.polls).isZero();

        lane.advance(Duration.ofMillis(1));
        assertThat(first.polls + second.polls).isEqualTo(2);
    }

    @Test
    void pollingIsStretchedToHalfOfACrowdedBusAndNoOther() {
        List<ScriptedDisplay> crowd = IntStream.range(0, 64)
                .mapToObj(n -> add("d" + n, 20, "crowded", 625))
                .toList();
        add("apart", 20, "other", 625);

        assertThat(schedule.pollMillis("d0")).hasValue(80);
        assertThat(schedule.pollMillis("apart")).hasValue(20);
        lane.advance(Duration.ofMillis(800));
        assertThat(crowd).allMatch(display -> display.polls == 10);

        crowd.subList(16, 64).forEach(schedule::remove);
        assertThat(schedule.pollMillis("d0")).hasValue(20);
    }

    @Test
    void aShorterPeriodAppliesWithoutWaitingOutTheLongerOne() {
        ScriptedDisplay display = add("lobby", 60_000, "a", 390);
        lane.advance(Duration.ofSeconds(1));
        display.policy = new Probe.Policy(100, "a", 390_000, false, Channels.first(6));
        schedule.review(display);
        lane.advance(Duration.ofSeconds(1));

        assertThat(display.polls).isEqualTo(10);
    }

    @Test
    void pollsMissedInAPauseAreNotMadeUp() {
        ScriptedDisplay display = add("lobby", 100, "a", 390);
        lane.run();
        lane.pause(TimeUnit.SECONDS.toNanos(10));
        lane.run();

        assertThat(display.polls).isEqualTo(1);
    }
}
