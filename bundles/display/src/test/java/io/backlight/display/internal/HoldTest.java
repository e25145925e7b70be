package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HoldTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;

    @BeforeEach
    void prepare() {
        fixture = new DisplayFixture(data, "");
    }

    private DisplayState hold(double brightness, int seconds) {
        return fixture.done(command().brightness(brightness).holdFor(Duration.ofSeconds(seconds)));
    }

    @Test
    void aHoldEndsOnTimeInWhatWasThereBefore() {
        fixture.start("").lit(40);
        Instant end = fixture.wall().plusSeconds(60);
        assertThat(hold(100, 60).until()).isCloseTo(end, within(1, ChronoUnit.MILLIS));
        fixture.lane.advance(Duration.ofMillis(59_900));
        assertThat(fixture.light()).isEqualTo(1);
        fixture.pass(200);
        assertThat(fixture.history.levels()).containsExactly(1.0, 0.4);
        assertThat(fixture.state())
                .extracting(DisplayState::brightness, DisplayState::until)
                .containsExactly(40.0, null);
    }

    @Test
    void aSecondHoldReplacesTheFirstAndAutoEndsIt() {
        fixture.start("").lit(40).done(command().on(false));
        hold(100, 5);
        hold(60, 600);
        fixture.pass(10_000);
        fixture.done(command().action(Command.Action.AUTO));
        fixture.done(command().on(true));
        assertThat(fixture.history.levels()).containsExactly(0.0, 1.0, 0.6, 0.0, 0.4);
    }

    @Test
    void aPlainLevelEndsAHoldButChannelsDoNot() {
        fixture.start("").lit(40);
        hold(100, 5);
        fixture.done(command().channels(Command.Selection.of(1)));
        fixture.pass(5100);
        assertThat(fixture.state())
                .extracting(DisplayState::brightness, DisplayState::channels)
                .containsExactly(40.0, Channels.of(1));

        hold(100, 5);
        fixture.done(command().on(false));
        fixture.pass(5100);
        assertThat(fixture.state())
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 40.0);
    }

    @Test
    void aFadeGoesOnBeneathAHold() {
        fixture.start("").lit(20).done(command().brightness(100).transitionSeconds(10));
        hold(5, 5);
        fixture.pass(5100);
        assertThat(fixture.light()).isCloseTo(0.6, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHoldOutlastsARestartAndCountsTheTimeAway(boolean clean) {
        fixture.start("").lit(40);
        Instant until = hold(100, 60).until();
        fixture.end(clean);
        fixture.pass(30_000);
        fixture.start("").pass(29_000);
        assertThat(fixture.history.writes()).isEmpty();
        assertThat(fixture.state().until()).isEqualTo(until);
        fixture.pass(1100);
        assertThat(fixture.history.levels()).containsExactly(0.4);
    }

    @Test
    void aHoldThatEndedInAPowerCutDoesNotFlash() {
        fixture.start("").lit(40);
        hold(100, 60);
        fixture.cutPower();
        fixture.pass(61_000);
        fixture.start("").pass(500);
        assertThat(fixture.history.levels()).containsExactly(0.4);
    }

    @Test
    void aHoldOutlastsItsDriver() {
        fixture.start("").lit(40);
        hold(100, 10);
        fixture.registry.providers.remove(fixture.driver);
        fixture.registry.withdraw(fixture.driver);
        fixture.pass(2000);
        fixture.registry.providers.add(fixture.driver);
        fixture.registry.changed();
        fixture.pass(7000);
        assertThat(fixture.light()).isEqualTo(1);
        fixture.pass(1100);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterABootIn1970AHoldLastsItsLengthAtMostOrUntilTheClockKnowsBetter(boolean clockIsSet) {
        fixture.start("").lit(40);
        Instant until = hold(100, 60).until();
        fixture.kill();
        fixture.setWall(Instant.EPOCH);
        fixture.start("").pass(15_000);
        assertThat(fixture.light()).isEqualTo(1);
        if (clockIsSet) {
            fixture.setWall(until.plusSeconds(1));
        }
        fixture.pass(clockIsSet ? 10_000 : 45_100);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void aClockThatIsSetDuringAHoldNeitherEndsItNorMisleadsTheNextStart() {
        fixture.setWall(Instant.EPOCH);
        fixture.start("").lit(40);
        hold(100, 60);
        fixture.setWall(Instant.parse("2026-06-01T00:00:00Z"));
        fixture.pass(20_000);
        fixture.kill();
        fixture.start("").pass(39_000);
        assertThat(fixture.light()).isEqualTo(1);
        fixture.pass(1100);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStaleClockAtABootDoesNotStretchAHoldByTheOutage(boolean clean) {
        fixture.start("").lit(40);
        Instant until = hold(100, 600).until();
        fixture.pass(10_000);
        fixture.end(clean);
        fixture.start("").pass(15_000);
        fixture.setWall(until.minusSeconds(30));
        fixture.pass(29_000);
        assertThat(fixture.light()).isEqualTo(1);
        assertThat(fixture.state().until()).isEqualTo(until);
        fixture.pass(1100);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void aClockThatIsSetBackAfterARestartDoesNotStretchAHold() {
        fixture.start("").lit(40);
        hold(100, 60);
        fixture.kill();
        fixture.start("").pass(15_000);
        fixture.setWall(fixture.wall().minusSeconds(3600));
        fixture.pass(45_100);
        assertThat(fixture.light()).isEqualTo(0.4);
    }
}
