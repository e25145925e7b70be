package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.automation.Demand.NoLevel;
import io.backlight.api.automation.Demand.Ramp;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Command;
import io.backlight.api.display.Control;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who has the light when a schedule or a sensor wants it too. */
class AutomationTest {
    private static final String FAIL_SAFE = "failsafe.brightness=100 failsafe.after.s=60";

    @TempDir
    Path data;

    private DisplayFixture fixture;
    private ScriptedSource schedule;

    @BeforeEach
    void follow() {
        fixture = new DisplayFixture(data, "");
        schedule = new ScriptedSource(fixture, LevelSource.Kind.SCHEDULE);
        schedule.rule(80);
        fixture.start("").pass(2000);
        fixture.forget();
    }

    private void assertShows(double light, Control control) {
        assertThat(fixture.light()).isEqualTo(light);
        assertThat(fixture.state().control()).isEqualTo(control);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCommandHoldsAcrossARestartUntilTheNextRule(boolean clean) {
        assertThat(fixture.done(command().brightness(20)).until()).isEqualTo(schedule.nextRule);
        fixture.end(clean);
        fixture.start("").pass(20_000);
        assertShows(0.2, Control.MANUAL);
        schedule.rule(60);
        assertShows(0.6, Control.SCHEDULE);
        assertThat(fixture.history.levels()).containsExactly(0.6);
    }

    @Test
    void overASensorItHoldsUntilAuto() {
        fixture.registry.remove(schedule);
        ScriptedSource sensor = new ScriptedSource(fixture, LevelSource.Kind.AMBIENT);
        fixture.registry.add(sensor);
        sensor.wants(Ramp.steady(60));
        fixture.pass(10_100);
        assertThat(fixture.done(command().step(-20)).until()).isNull();
        sensor.wants(Ramp.steady(20));
        fixture.pass(20_000);
        assertShows(0.4, Control.MANUAL);
        fixture.done(command().action(Command.Action.AUTO).transitionSeconds(1));
        sensor.wants(Ramp.steady(20));
        fixture.pass(500);
        assertThat(fixture.light()).isCloseTo(0.3, within(0.02));
        fixture.pass(600);
        assertShows(0.2, Control.AMBIENT);
    }

    @Test
    void aHoldOutlastsARuleAndEndsInIt() {
        fixture.done(command().brightness(100).holdFor(Duration.ofSeconds(10)));
        fixture.pass(1000);
        schedule.rule(20);
        fixture.pass(9100);
        assertThat(fixture.history.levels()).containsExactly(1.0, 0.2);
        assertShows(0.2, Control.SCHEDULE);
    }

    @Test
    void channelsAndIdentifyAreNoOverrideAndARampGoesOnAfterThem() {
        schedule.wants(new Ramp(80, 20, Duration.ofSeconds(60)));
        fixture.done(command().channels(Command.Selection.of(0)));
        fixture.done(command().action(Command.Action.IDENTIFY));
        fixture.pass(1600);
        fixture.forget();
        fixture.pass(28_400);
        assertThat(fixture.history.levels()).allMatch(level -> level > 0.49);
        assertThat(fixture.light()).isCloseTo(0.5, within(0.01));
        assertThat(fixture.state().control()).isEqualTo(Control.SCHEDULE);
    }

    @Test
    void followingWritesNothingAndASlowFadeIsOneState() throws IOException {
        Files.delete(data.resolve("displays.json"));
        schedule.wants(new Ramp(80, 0, Duration.ofMinutes(10)));
        fixture.pass(601_000);
        assertThat(fixture.announcements).isOne();
        assertThat(fixture.history.levels())
                .hasSize(204)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .endsWith(0.0);
        schedule.rule(30);
        fixture.bus.request("{'reset':true}");
        fixture.pass(5000);
        assertThat(fixture.light()).isCloseTo(0.3, within(0.003));
        assertThat(data.resolve("displays.json")).doesNotExist();
    }

    @Test
    void aClockThatJumpsWithinOrPastARampLandsOnTheRightLevel() {
        schedule.wants(new Ramp(80, 20, Duration.ofMinutes(10)));
        fixture.pass(300_000);
        schedule.wants(new Ramp(80, 20, Duration.ofMinutes(10)));
        assertThat(fixture.light()).isEqualTo(0.8);
        schedule.wants(Ramp.steady(20));
        assertThat(fixture.light()).isEqualTo(0.2);
    }

    @ParameterizedTest
    @CsvSource({"restore,20", "on,0", "off,20"})
    void afterAPowerCutAChipStaysDarkUntilALateScheduleSpeaks(String powerOn, int percent) {
        fixture.cutPower();
        fixture.sources.clear();
        fixture.start("power.on=" + powerOn).pass(4000);
        schedule.wants(NoLevel.PENDING);
        fixture.registry.add(schedule);
        fixture.pass(4000);
        assertThat(fixture.state())
                .extracting(DisplayState::on, DisplayState::control)
                .containsExactly(false, Control.SCHEDULE);
        schedule.rule(percent);
        fixture.pass(500);
        assertThat(fixture.history.levels()).isEqualTo(percent == 0 ? List.of() : List.of(0.2));
        assertThat(fixture.readings.contains(new Reading.Reset())).isEqualTo(percent > 0);
    }

    @Test
    void aManualLevelThatARuleOvertookInAPowerCutDoesNotFlash() {
        fixture.done(command().brightness(100));
        fixture.cutPower();
        fixture.sources.clear();
        fixture.start("").pass(2000);
        schedule.rule(20);
        fixture.registry.add(schedule);
        fixture.pass(500);
        assertThat(fixture.history.levels()).containsExactly(0.2);
    }

    @Test
    void aSourceThatIsBeingReplacedChangesNothingAndOneThatHasGoneLeavesTheLight() {
        fixture.registry.remove(schedule);
        fixture.pass(9000);
        assertShows(0.8, Control.SCHEDULE);
        fixture.pass(1100);
        assertShows(0.8, Control.MANUAL);
        assertThat(fixture.history.writes()).isEmpty();
    }

    @Test
    void withItsScheduleGoneOrItsClockUnsetAChipGetsTheStoredLevel() {
        fixture.cutPower();
        schedule.wants(NoLevel.KEEP);
        fixture.start("").pass(500);
        assertShows(0.8, Control.SCHEDULE);
        fixture.cutPower();
        fixture.sources.clear();
        fixture.start("").pass(10_500);
        assertShows(0.8, Control.MANUAL);
    }

    @Test
    void aSensorWithNoLevelStillLightsThePanelThatARuleHandsIt() {
        schedule.rule(0);
        schedule.wants(NoLevel.KEEP_LIT);
        assertShows(0.8, Control.SCHEDULE);
    }

    @Test
    void aCommandGivenIn1970CountsFromWhenTheClockIsSet() {
        Instant real = fixture.wall();
        fixture.setWall(Instant.EPOCH);
        fixture.done(command().brightness(20));
        fixture.setWall(real.plusSeconds(100));
        fixture.pass(30_000);
        assertShows(0.2, Control.MANUAL);
        schedule.rule(60);
        assertShows(0.6, Control.SCHEDULE);
    }

    @Test
    void theFailSafeBeatsHoldAndScheduleUntilTheBrokerIsBackAlsoAcrossARestart() {
        fixture.edit(FAIL_SAFE).done(command().brightness(20).holdFor(Duration.ofSeconds(70)));
        fixture.pass(80_000);
        schedule.rule(60);
        fixture.kill();
        fixture.start(FAIL_SAFE).pass(1000);
        assertShows(1, Control.FAILSAFE);
        fixture.registry.brokerCame();
        fixture.lane.run();
        assertShows(0.6, Control.SCHEDULE);
        assertThat(fixture.history.levels()).containsExactly(0.2, 1.0, 0.6);
    }

    @Test
    void aNewScheduleTakesADisplayThatWasCommandedBefore() {
        DisplayFixture plain =
                new DisplayFixture(data.resolve("plain"), "").start("").lit(40);
        ScriptedSource added = new ScriptedSource(plain, LevelSource.Kind.SCHEDULE);
        added.rule(60);
        added.ruleSince = plain.wall().minusSeconds(7200);
        plain.registry.add(added);
        plain.lane.run();
        assertThat(plain.history.levels()).containsExactly(0.6);
    }

    @Test
    void aClockThatIsBehindAtABootDoesNotEndAManualLevelWhenItIsCorrected() {
        Instant ruleBegan = schedule.ruleSince;
        fixture.pass(20_000);
        fixture.done(command().brightness(20));
        fixture.cutPower();
        fixture.setWall(ruleBegan.minusSeconds(780));
        schedule.ruleSince = ruleBegan.minusSeconds(30_000);
        fixture.start("").pass(15_000);
        fixture.setWall(ruleBegan.plusSeconds(1200));
        schedule.ruleSince = ruleBegan;
        fixture.pass(15_000);
        assertShows(0.2, Control.MANUAL);
        schedule.rule(60);
        assertShows(0.6, Control.SCHEDULE);
    }

    @Test
    void aCommandGivenUnderAClockThatWasAheadStillEndsAtTheNextRule() {
        Instant real = fixture.wall();
        fixture.setWall(real.plus(Duration.ofDays(900)));
        fixture.done(command().brightness(20));
        fixture.setWall(real);
        fixture.pass(30_000);
        assertShows(0.2, Control.MANUAL);
        schedule.rule(60);
        assertShows(0.6, Control.SCHEDULE);
    }

    static List<Command.Builder> commandsThatBuildOnTheLight() {
        return List.of(
                command().step(10),
                command().pwm(100),
                command().channels(Command.Selection.of(0)).holdFor(Duration.ofHours(1)));
    }

    @ParameterizedTest
    @MethodSource("commandsThatBuildOnTheLight")
    void aCommandThatBuildsOnTheLightIsRefusedWhileAChipWaitsForItsLevel(Command.Builder relative) {
        fixture.cutPower();
        schedule.wants(NoLevel.PENDING);
        fixture.start("").pass(200);
        assertThat(fixture.send(relative))
                .isInstanceOfSatisfying(
                        Outcome.Refused.class,
                        refused -> assertThat(refused.code()).isEqualTo(Outcome.Code.UNAVAILABLE));
        schedule.wants(Ramp.steady(40));
        assertShows(0.4, Control.SCHEDULE);
        assertThat(fixture.done(relative).on()).isTrue();
    }

    @Test
    void aLevelOfItsOwnNeedsNoWaitAndAStepGoesOnFromIt() {
        fixture.cutPower();
        schedule.wants(NoLevel.PENDING);
        fixture.start("").pass(200);
        fixture.done(command().brightness(30));
        fixture.done(command().step(10));
        assertShows(0.4, Control.MANUAL);
    }

    @Test
    void channelsForATimeHoldTheLevelToo() {
        fixture.done(command().channels(Command.Selection.of(0)).holdFor(Duration.ofSeconds(10)));
        schedule.rule(0);
        assertShows(0.8, Control.MANUAL);
        fixture.pass(10_100);
        assertShows(0, Control.SCHEDULE);
    }
}
