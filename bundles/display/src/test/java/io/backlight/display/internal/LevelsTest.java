package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.backlight.api.config.Problem;
import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps, toggles, backlogs, the range of levels, and energy. */
class LevelsTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;

    @BeforeEach
    void prepare() {
        fixture = new DisplayFixture(data, "");
    }

    @ParameterizedTest
    @CsvSource({"40,-10,30", "33.3,0.1,33.4", "95,10,100", "5,-10,1", "0.5,-10,0.5", "0.5,0.2,0.7"})
    void aStepStopsAtOneAndAtAHundred(double from, double step, double to) {
        assertThat(fixture.start("").lit(from).done(command().step(step)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(true, to);
    }

    @Test
    void aStepStartsWhereAFadeHasGotToAndSwitchesNothingOn() {
        fixture.start("").lit(20).done(command().brightness(100).transitionSeconds(10));
        fixture.pass(5000);
        assertThat(fixture.done(command().step(-10)).brightness()).isCloseTo(50, within(0.5));
        fixture.done(command().brightness(40).on(false));
        assertThat(fixture.done(command().step(10)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 50.0);
        assertThat(fixture.light()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRawLevelOfZeroIsOffAndAToggleLightsIt(boolean duty) {
        fixture.start("").lit(40);
        assertThat(fixture.done(duty ? command().pwm(0) : command().dc(0)).on()).isFalse();
        fixture.forget();
        fixture.pass(500);
        assertThat(fixture.readings).isNotEmpty().noneMatch(reading -> ((Reading.Answered) reading).lit());
        assertThat(fixture.done(command().toggle()).on()).isTrue();
        assertThat(fixture.done(command().toggle()).on()).isFalse();
        assertThat(fixture.history.levels()).containsExactly(0.4, 0.0);
    }

    @Test
    void whatContradictsItselfIsRefused() {
        fixture.start("").lit(40);
        Map.of(
                        command().step(101), "step is 101",
                        command().step(Double.NaN), "step is NaN",
                        command().step(1).brightness(5), "step comes with",
                        command().toggle().on(true), "toggle and state",
                        command().holdFor(Duration.ofSeconds(5)), "nothing to hold",
                        command().on(true).holdFor(Duration.ZERO), "for is 0",
                        command().on(true).holdFor(Duration.ofSeconds(Long.MAX_VALUE)), "at most 31622400",
                        command().on(true).action(Command.Action.AUTO), "auto gives up")
                .forEach((command, why) -> assertThat(((Outcome.Refused) fixture.send(command)).message())
                        .contains(why));
        assertThat(fixture.history.writes()).isEmpty();
    }

    @Test
    void aBacklogGivesOnlyItsEndResult() {
        fixture.start("").lit(20);
        List<Command> backlog = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            backlog.add(command().on(false).build());
            backlog.add(command().action(Command.Action.IDENTIFY).build());
            backlog.add(command().brightness(100).build());
        }
        backlog.add(command().brightness(500).build());
        backlog.add(command().step(-80).transitionSeconds(5).build());
        CompletableFuture<List<Outcome>> outcomes =
                fixture.display().submitAll(backlog).toCompletableFuture();
        fixture.pass(6000);

        assertThat(fixture.history.lights()).isEmpty();
        assertThat(outcomes.getNow(null))
                .hasSize(902)
                .filteredOn(Outcome.Refused.class::isInstance)
                .containsExactly(outcomes.join().get(900));
    }

    @ParameterizedTest
    @CsvSource({"linear,100,204", "linear,50,128", "linear,0.01,51", "perceptual,100,204", "perceptual,50,79"})
    void theRangeSpreadsABrightnessOverAPartOfTheChips(String curve, double brightness, int pwm) {
        String keys = "level.min.percent=20 level.max.percent=80 curve=" + curve;
        assertThat(fixture.start(keys).done(command().brightness(brightness)))
                .extracting(DisplayState::brightness, DisplayState::pwm)
                .containsExactly(brightness, pwm);
        fixture.pass(1100);
        fixture.kill();
        assertThat(fixture.start(keys).state().brightness()).isEqualTo(brightness);
        assertThat(fixture.done(command().brightness(0)).on()).isFalse();
    }

    @Test
    void theRangeAppliesToAFirstOnToAnEditAndToABlinkButNotToARawLevel() {
        assertThat(fixture.start("level.max.percent=60")
                        .done(command().on(true))
                        .pwm())
                .isEqualTo(153);
        fixture.done(command().action(Command.Action.IDENTIFY));
        fixture.pass(2000);
        assertThat(fixture.history.levels()).containsOnly(0.0, 0.6);
        assertThat(fixture.edit("level.min.percent=20 level.max.percent=40").light())
                .isEqualTo(0.4);
        assertThat(fixture.done(command().pwm(255)).brightness()).isEqualTo(100);
        assertThat(fixture.done(command().pwm(3)).brightness()).isEqualTo(0.01);
        assertThat(fixture.edit("level.min.percent=50 level.max.percent=40").problems)
                .map(Problem::key)
                .containsExactly("level.max.percent");
    }

    @Test
    void energyIsVoltsTimesCurrentTimesDutyOfTheStringsThatWork() {
        fixture.start("rset.ohms=20100 string.volts=25 channels=0-3").lit(40);
        Probe probe = fixture.display().probe();
        double wattsPerString = 25 * (1.58 * 255 / 20100) * 0.4;
        probe.takeEnergyWh();
        fixture.lane.advance(Duration.ofHours(1));
        probe.show(Set.of(Fault.ofChannel(1)), false);
        fixture.lane.advance(Duration.ofHours(1));
        fixture.done(command().on(false));
        fixture.lane.advance(Duration.ofHours(1));

        assertThat(probe.takeEnergyWh().orElseThrow()).isCloseTo(7 * wattsPerString, withinPercentage(0.1));
        assertThat(probe.takeEnergyWh()).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rset.ohms=20100",
                "string.volts=25",
                "rset.ohms=20100 string.volts=25 mode=external",
                "rset.ohms=20100 string.volts=25 mode=dpst"
            })
    void thereIsNoEnergyWhereAFactorIsUnknown(String keys) {
        assertThat(fixture.start(keys).display().probe().takeEnergyWh()).isEmpty();
    }
}
