package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.Rig.HEALTHY;
import static io.backlight.monitor.internal.Rig.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DampingTest {
    private final Rig rig = new Rig();

    private List<String> flap(int times, Duration pause) {
        List<String> events = new ArrayList<>();
        for (int i = 0; i < times; i++) {
            events.addAll(rig.read(failing(3), HEALTHY));
            events.addAll(rig.after(pause));
        }
        return events;
    }

    @Test
    void aFlappingFaultIsHeldAsRaisedUntilItIsSteady() {
        assertThat(flap(500, Duration.ZERO)).hasSize(41).endsWith("+channel-failed 3");
        assertThat(rig.display.shown).containsExactly(Fault.ofChannel(3));
        assertThat(rig.read(failing(1))).as("another fault").containsExactly("+channel-failed 1");

        assertThat(rig.after(Damper.FIRST_STEADY.plusSeconds(1))).containsExactly("-channel-failed 3 x959");
        assertThat(rig.counters().channelFailures()).containsEntry(3, 500L);
    }

    @Test
    void oneThatSettlesAsRaisedGivesItsCountWhenItClears() {
        flap(21, Duration.ZERO);
        rig.read(failing(3));

        assertThat(rig.after(Duration.ofMinutes(1))).isEmpty();
        assertThat(rig.read(HEALTHY)).containsExactly("-channel-failed 3 x3");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 11, 45, 170})
    void atAnyPaceOneFaultGivesAFewDozenEventsAnHour(int seconds) {
        List<String> events = flap(6 * 3600 / seconds, Duration.ofSeconds(seconds));

        assertThat(events.size()).isLessThanOrEqualTo(42 + 6 * 52);
        for (int i = 0; i < events.size(); i++) {
            assertThat(events.get(i)).startsWith(i % 2 == 0 ? "+" : "-");
        }
    }

    @Test
    void resetsAreSummedUpSoThatNoneGoesUncounted() {
        List<String> events = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            events.addAll(rig.read(new Reading.Reset()));
            events.addAll(rig.after(Duration.ofMillis(900)));
        }
        events.addAll(rig.after(Duration.ofMinutes(1)));

        assertThat(events).hasSize(23);
        assertThat(events.stream()
                        .mapToInt(event -> event.contains(" x") ? Integer.parseInt(event.replaceAll(".* x", "")) : 1)
                        .sum())
                .isEqualTo(1000);
    }

    @Test
    void stoppingTellsWhatWasHeldBack() {
        flap(30, Duration.ZERO);
        rig.restart();

        assertThat(rig.read()).containsExactly("-channel-failed 3 x19");
    }

    @Test
    void aLimitOfZeroSendsEveryChange() {
        rig.flapLimit = 0;

        assertThat(flap(100, Duration.ZERO)).hasSize(200);
    }
}
