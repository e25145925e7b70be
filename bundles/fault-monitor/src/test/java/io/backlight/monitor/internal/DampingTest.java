package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.MonitorFixture.HEALTHY;
import static io.backlight.monitor.internal.MonitorFixture.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Reading;
import io.backlight.monitor.internal.fault.FlapDamper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DampingTest {
    private final MonitorFixture fixture = new MonitorFixture();

    private List<String> flap(int times, Duration pause) {
        List<String> events = new ArrayList<>();
        for (int i = 0; i < times; i++) {
            events.addAll(fixture.read(failing(3), HEALTHY));
            events.addAll(fixture.after(pause));
        }
        return events;
    }

    @Test
    void aFlappingFaultIsHeldAsRaisedUntilItIsSteady() {
        assertThat(flap(500, Duration.ZERO)).hasSize(41).endsWith("+channel-failed 3");
        assertThat(fixture.display.shown).containsExactly(Fault.ofChannel(3));
        assertThat(fixture.read(failing(1))).as("another fault").containsExactly("+channel-failed 1");

        assertThat(fixture.after(FlapDamper.FIRST_STEADY.plusSeconds(1))).containsExactly("-channel-failed 3 x959");
        assertThat(fixture.counters().channelFailures()).containsEntry(3, 500L);
    }

    @Test
    void oneThatSettlesAsRaisedGivesItsCountWhenItClears() {
        flap(21, Duration.ZERO);
        fixture.read(failing(3));

        assertThat(fixture.after(Duration.ofMinutes(1))).isEmpty();
        assertThat(fixture.read(HEALTHY)).containsExactly("-channel-failed 3 x3");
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
            events.addAll(fixture.read(new Reading.Reset()));
            events.addAll(fixture.after(Duration.ofMillis(900)));
        }
        events.addAll(fixture.after(Duration.ofMinutes(1)));

        assertThat(events).hasSize(23);
        assertThat(events.stream()
                        .mapToInt(event -> event.contains(" x") ? Integer.parseInt(event.replaceAll(".* x", "")) : 1)
                        .sum())
                .isEqualTo(1000);
    }

    @Test
    void stoppingTellsWhatWasHeldBack() {
        flap(30, Duration.ZERO);
        fixture.restart();

        assertThat(fixture.read()).containsExactly("-channel-failed 3 x19");
    }

    @Test
    void aLimitOfZeroSendsEveryChange() {
        fixture.flapLimit = 0;

        assertThat(flap(100, Duration.ZERO)).hasSize(200);
    }
}
