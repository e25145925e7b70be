package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Command.Selection;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Reading;
import io.backlight.transport.sim.internal.Light;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionTest {
    @TempDir
    Path data;

    private DisplayFixture fixture(String keys) {
        return new DisplayFixture(data, "").start(keys);
    }

    @Test
    void aFadeRisesAtFiftyStepsASecondWithOneAnnouncement() {
        DisplayFixture fixture = fixture("").lit(10);
        assertThat(fixture.done(command().brightness(100).transitionSeconds(1)).brightness())
                .isEqualTo(100);
        fixture.pass(500);
        assertThat(fixture.light()).isCloseTo(0.55, within(0.03));
        fixture.pass(510);

        assertThat(fixture.history.levels()).hasSizeGreaterThan(50).isSorted().endsWith(1.0);
        assertThat(fixture.announcements).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "pwm,linear,90,0.3",
        "dc,perceptual,3,77",
        "combined,linear,0.002,7",
        "combined,perceptual,60,0.5",
        "combined,linear,9.1,9.3"
    })
    void everyFadeIsMonotonicAndEndsExactlyOnItsTarget(String dimming, String curve, double from, double to) {
        DisplayFixture fixture =
                fixture("dimming=" + dimming + " curve=" + curve).lit(to);
        double end = fixture.light();
        fixture.done(command().brightness(from));
        fixture.done(command().brightness(to).transitionSeconds(2));
        List<Double> seen = new ArrayList<>();
        for (int millis = 0; millis < 2100; millis += 4) {
            seen.add(fixture.light());
            fixture.pass(4);
        }

        assertThat(seen)
                .isSortedAccordingTo(from < to ? Comparator.naturalOrder() : Comparator.reverseOrder())
                .endsWith(end);
    }

    @Test
    void aFadeRisesOutOfTheDarkAndSinksIntoIt() {
        DisplayFixture fixture = fixture("");
        fixture.done(command().brightness(40).transitionSeconds(1));
        fixture.pass(1100);
        assertThat(fixture.history.levels()).startsWith(0.003921569).isSorted().endsWith(0.4);

        fixture.forget();
        assertThat(fixture.done(command().on(false).transitionSeconds(1)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 40.0);
        fixture.pass(1100);
        assertThat(fixture.history.levels())
                .hasSizeGreaterThan(50)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .endsWith(0.0);
    }

    @Test
    void theNextFadeTakesOverWithoutAJump() {
        DisplayFixture fixture = fixture("").lit(10);
        fixture.done(command().brightness(100).transitionSeconds(1));
        fixture.pass(500);
        fixture.done(command().brightness(20).transitionSeconds(1));
        fixture.pass(1100);

        List<Double> levels = fixture.history.levels();
        assertThat(IntStream.range(1, levels.size()))
                .allMatch(i -> Math.abs(levels.get(i) - levels.get(i - 1)) < 0.025);
        assertThat(levels).allMatch(level -> level < 0.6).endsWith(0.2);
    }

    @Test
    void aChannelCommandLeavesAFadeRunning() {
        DisplayFixture fixture = fixture("").lit(10);
        fixture.done(command().brightness(100).transitionSeconds(1));
        fixture.pass(300);
        fixture.done(command().channels(Selection.of(0)));
        assertThat(fixture.light()).isLessThan(0.5);

        fixture.pass(800);
        assertThat(fixture.light()).isEqualTo(1);
    }

    @Test
    void aSequenceStepsUntilChannelsAreGivenAndRaisesNoFault() {
        DisplayFixture fixture = fixture("").lit(40);
        DisplayState state = fixture.done(command()
                .sequence(new Command.Sequence(List.of(Selection.of(0, 1), Selection.of(2, 3), Selection.of(4)), 20)));
        fixture.pass(5010);

        assertThat(state.channels()).isEqualTo(Channels.first(5));
        assertThat(fixture.history.lights())
                .map(Light::lit)
                .hasSizeBetween(250, 260)
                .startsWith(Channels.of(0, 1), Channels.of(2, 3), Channels.of(4), Channels.of(0, 1));
        assertThat(fixture.readings)
                .allMatch(reading ->
                        ((Reading.Answered) reading).health().failed().isEmpty());
        assertThat(fixture.announcements).isOne();

        assertThat(fixture.done(command().channels(Selection.of(5))).sequence()).isNull();
        fixture.forget();
        fixture.pass(1000);
        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void identifyBlinksThreeTimesAndChangesNoState() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().action(Command.Action.IDENTIFY));
        fixture.pass(3000);

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4, 0.0, 0.4, 0.0, 0.4, 0.0, 0.4);
        assertThat(fixture.announcements).isZero();
    }

    @Test
    void identifyBlinksADarkPanelAndLeavesItDark() {
        DisplayFixture fixture = fixture("");
        fixture.done(command().on(false).brightness(1));
        fixture.done(command().action(Command.Action.IDENTIFY));
        fixture.pass(3000);

        assertThat(fixture.history.levels()).containsExactly(0.2, 0.0, 0.2, 0.0, 0.2, 0.0);
        assertThat(fixture.state())
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 1.0);
    }
}
