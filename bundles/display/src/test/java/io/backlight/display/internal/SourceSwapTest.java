package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.Demand.NoLevel;
import io.backlight.api.automation.Demand.Ramp;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Command;
import io.backlight.api.display.Control;
import io.backlight.api.fault.Reading;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A display with a schedule and a sensor, of which one or both go away. */
class SourceSwapTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;
    private ScriptedSource schedule;
    private ScriptedSource sensor;

    @BeforeEach
    void follow() {
        fixture = new DisplayFixture(data, "");
        sensor = new ScriptedSource(fixture, LevelSource.Kind.AMBIENT);
        sensor.wants(Ramp.steady(60));
        fixture.start("").pass(2000);
        schedule = new ScriptedSource(fixture, LevelSource.Kind.SCHEDULE);
        fixture.registry.add(schedule);
        schedule.rule(0);
        fixture.pass(2000);
        fixture.forget();
    }

    private void swap(LevelSource source, int millis) {
        fixture.registry.remove(source);
        fixture.pass(millis);
        fixture.registry.add(source);
        fixture.pass(500);
    }

    private void removeBoth() {
        fixture.registry.remove(schedule);
        fixture.pass(1000);
        fixture.registry.remove(sensor);
        fixture.sources.clear();
        fixture.pass(60_000);
    }

    private void darkByTheSensor() {
        sensor.wants(Ramp.steady(0));
        schedule.ambientRule();
        fixture.forget();
    }

    private void assertShows(double light, Control control) {
        assertThat(fixture.light()).isEqualTo(light);
        assertThat(fixture.state().control()).isEqualTo(control);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNewDisplayThatRestartsBeforeItsSensorSpeaksWasNotReset(boolean clean, @TempDir Path empty) {
        fixture = new DisplayFixture(empty, "");
        sensor = new ScriptedSource(fixture, LevelSource.Kind.AMBIENT);
        sensor.wants(NoLevel.PENDING);
        fixture.start("").pass(2000);
        fixture.end(clean);
        fixture.start("").pass(500);

        sensor.wants(Ramp.steady(60));
        fixture.pass(500);

        assertShows(0.6, Control.AMBIENT);
        assertThat(fixture.readings).doesNotContain(new Reading.Reset());
    }

    @Test
    void theSensorDoesNotStandInForAScheduleThatIsBeingReplacedButSucceedsOneThatHasGone() {
        swap(schedule, 9000);
        fixture.registry.remove(schedule);
        fixture.pass(9000);
        assertThat(fixture.history.writes()).isEmpty();
        assertShows(0, Control.SCHEDULE);
        fixture.pass(1100);
        assertShows(0.6, Control.AMBIENT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void norForOneThatStartsAfterIt(boolean clean) {
        fixture.end(clean);
        fixture.sources.remove(schedule);
        fixture.start("").pass(5000);
        fixture.registry.add(schedule);
        fixture.pass(20_000);
        assertThat(fixture.history.levels()).isEmpty();
        assertShows(0, Control.SCHEDULE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aScheduleOfLowerRankNeitherShowsNorEndsAManualLevelMeanwhile(boolean broader) {
        ScriptedSource other = new ScriptedSource(fixture, LevelSource.Kind.SCHEDULE);
        other.name = broader ? "a" : "z";
        other.coverage = broader ? new Coverage(Set.of(), Set.of("all")) : schedule.coverage;
        fixture.registry.add(other);
        other.rule(100);
        swap(schedule, 5000);
        fixture.done(command().brightness(20));
        fixture.pass(1000);
        other.rule(40);
        swap(schedule, 5000);
        assertThat(fixture.history.levels()).containsExactly(0.2);
        assertShows(0.2, Control.MANUAL);
    }

    @Test
    void anEditThatNamesTheDisplayLessCloselyAppliesAtOnce() {
        schedule.coverage = new Coverage(Set.of(), Set.of("all"));
        schedule.rule(40);
        assertShows(0.4, Control.SCHEDULE);
    }

    @Test
    void aRuleThatNeedsTheSensorWaitsWhileThatIsReplaced() {
        fixture.registry.remove(sensor);
        fixture.pass(1000);
        schedule.ambientRule();
        fixture.pass(4000);
        sensor.wants(Ramp.steady(20));
        fixture.registry.add(sensor);
        fixture.pass(500);
        assertThat(fixture.history.levels()).containsExactly(0.2);
    }

    @Test
    void aRuleThatNeedsNoSensorDoesNotWaitForIt() {
        fixture.registry.remove(sensor);
        schedule.rule(40);
        assertShows(0.4, Control.SCHEDULE);
    }

    @Test
    void aPanelThatTheSensorSwitchedOffStaysOffWithoutAReadingUntilTheNextRule() {
        darkByTheSensor();
        swap(sensor, 5000);
        sensor.wants(NoLevel.KEEP);
        fixture.pass(20_000);
        fixture.stop();
        fixture.start("").pass(20_000);
        assertThat(fixture.history.levels()).isEmpty();
        schedule.ambientRule();
        assertShows(0.6, Control.AMBIENT);
    }

    @Test
    void oneThatACommandSwitchedOffIsLitByAutoThoughThereIsNoReading() {
        darkByTheSensor();
        sensor.wants(NoLevel.KEEP);
        fixture.done(command().on(false));
        fixture.done(command().action(Command.Action.AUTO));
        assertShows(0.6, Control.AMBIENT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aManualLevelOutlastsALongAbsenceOfItsSources(boolean scheduleFirst) {
        fixture.done(command().brightness(20));
        removeBoth();
        assertThat(fixture.state().until()).isNull();
        fixture.registry.add(scheduleFirst ? schedule : sensor);
        fixture.pass(1000);
        fixture.registry.add(scheduleFirst ? sensor : schedule);
        fixture.pass(1000);
        assertShows(0.2, Control.MANUAL);
        schedule.rule(40);
        assertShows(0.4, Control.SCHEDULE);
    }

    @Test
    void sourcesThatHaveGoneAreNotWaitedForAgainAndOneOfAnotherNameTakesOver() {
        fixture.done(command().brightness(20));
        removeBoth();
        fixture.cutPower();
        fixture.start("").pass(200);
        assertShows(0.2, Control.MANUAL);
        sensor.name = "new";
        fixture.registry.add(sensor);
        fixture.pass(200);
        assertShows(0.6, Control.AMBIENT);
    }

    @Test
    void onceTheyHaveGoneOnlyACommandEndsTheFailSafe() {
        fixture.done(command().brightness(20));
        removeBoth();
        fixture.edit("failsafe.brightness=100 failsafe.after.s=60").pass(1000);
        fixture.registry.brokerCame();
        fixture.pass(1000);
        assertShows(1, Control.FAILSAFE);
    }
}
