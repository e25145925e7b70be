package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must be on disk before the chip is written to, and what the next start makes of it. */
class KillWindowTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;

    @BeforeEach
    void prepare() {
        fixture = new DisplayFixture(data, "");
    }

    private static Command.Builder sequence() {
        return command().sequence(new Command.Sequence(List.of(Command.Selection.of(0), Command.Selection.of(1)), 200));
    }

    @Test
    void aResetChipIsNotRelitUntilItsEventIsOnDisk() {
        fixture.start("").lit(40);
        fixture.journal = new CompletableFuture<>();
        fixture.bus.request("{'reset':true}");
        fixture.pass(500);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
        assertThat(fixture.history.writes()).isEmpty();

        fixture.journal.complete(null);
        fixture.pass(50);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void aDiskThatHangsKeepsAPanelDarkForASecondAtMost() {
        fixture.start("").lit(40);
        fixture.journal = new CompletableFuture<>();
        fixture.bus.request("{'reset':true}");
        fixture.pass(1200);
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void dimmingDoesNotWaitForAFaultsEventButSwitchingOffDoes() {
        fixture.start("").lit(40);
        fixture.journal = new CompletableFuture<>();
        fixture.bus.request("{'open':[2]}");
        fixture.pass(100);
        fixture.done(command().brightness(5));
        CompletableFuture<Outcome> off = fixture.submit(command().on(false));
        fixture.pass(300);
        assertThat(fixture.light()).isPositive();

        fixture.journal.complete(null);
        fixture.pass(20);
        assertThat(off.getNow(null)).isInstanceOf(Outcome.Done.class);
        assertThat(fixture.light()).isZero();
    }

    @Test
    void aFaultThatTheLastLookFindsHoldsBackTheWriteThatWipesIt() {
        fixture.start("").lit(40);
        fixture.journal = new CompletableFuture<>();
        fixture.bus.request("{'open':[2]}");
        long began = fixture.lane.nanoTime();
        fixture.done(command().on(false));
        assertThat(Duration.ofNanos(fixture.lane.nanoTime() - began))
                .as("fake time")
                .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"restore", "off"})
    void aStartKeepsTheEvidenceOfAPowerCutUntilAMonitorHasIt(String powerOn) {
        fixture.start("").lit(40);
        fixture.cutPower();
        fixture.watched = false;
        fixture.start("power.on=" + powerOn).pass(2000);
        fixture.kill();
        fixture.watched = true;
        fixture.start("power.on=" + powerOn);
        assertThat(fixture.readings).startsWith(new Reading.Fresh(), new Reading.Reset());
    }

    @Test
    void withNoMonitorAtAllTheLightStillReturns() {
        fixture.start("").lit(40);
        fixture.cutPower();
        fixture.watched = false;
        fixture.start("").pass(3100);
        assertThat(fixture.history.levels()).containsExactly(0.4);
    }

    @Test
    void aPowerCutWhileOffIsToldWithoutAnEvent() {
        fixture.start("").lit(40).done(command().on(false));
        fixture.pass(1100);
        fixture.cutPower();
        fixture.start("");
        assertThat(fixture.readings).contains(new Reading.Fresh()).doesNotContain(new Reading.Reset());
    }

    @Test
    void aKillInTheMiddleOfAClearIsNoReset() {
        for (int transfers = 0; transfers < 30; transfers++) {
            DisplayFixture each = new DisplayFixture(data.resolve("run" + transfers), "")
                    .start("power.on=off")
                    .lit(40);
            each.killAfter(transfers);
            each.send(command().action(Command.Action.CLEAR));
            each.end(false);
            each.start("power.on=off").pass(500);
            assertThat(each.readings).as("after %d", transfers).doesNotContain(new Reading.Reset());
            assertThat(each.light()).as("after %d", transfers).isEqualTo(0.4);
        }
    }

    @ParameterizedTest
    @CsvSource({"true,0.05", "false,0"})
    void identifyLeavesNothingBehindWhereverTheKillFalls(boolean on, double light) {
        for (int millis = 0; millis < 3000; millis += 130) {
            DisplayFixture each = new DisplayFixture(data.resolve("run" + millis), "")
                    .start("")
                    .lit(5);
            each.done(command().on(on));
            each.done(command().action(Command.Action.IDENTIFY));
            each.pass(millis);
            each.kill();
            each.start("").pass(200);
            assertThat(each.light()).as("after %d ms", millis).isCloseTo(light, within(0.002));
        }
    }

    @ParameterizedTest
    @CsvSource({"0,80", "1000,80", "1900,80", "1000,0"})
    void aFadeGoesOnAfterAKillForTheTimeThatWasLeft(int millis, int target) {
        fixture.start("").lit(20).done(command().brightness(target).transitionSeconds(2));
        fixture.pass(millis);
        fixture.end(false);
        fixture.start("").pass(2100 - millis);
        assertThat(fixture.history.levels())
                .hasSizeGreaterThan(3)
                .endsWith(target / 100.0)
                .isSortedAccordingTo(target > 0 ? Comparator.naturalOrder() : Comparator.reverseOrder());
    }

    @Test
    void aSequenceThatHasJustBegunGoesOnAfterAKill() {
        fixture.start("").lit(40).done(sequence());
        fixture.kill();
        assertThat(fixture.start("").state().sequence()).isNotNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fade", "sequence", "hold"})
    void theCommandThatEndsATemporaryLightStandsWhereverTheKillFalls(String kind) {
        for (int transfers = 0; transfers < 15; transfers++) {
            DisplayFixture each = new DisplayFixture(data.resolve("run" + transfers), "")
                    .start("")
                    .lit(40);
            each.done(
                    switch (kind) {
                        case "fade" -> command().brightness(90).transitionSeconds(60);
                        case "hold" -> command().brightness(90).holdFor(Duration.ofSeconds(3));
                        default -> sequence();
                    });
            each.pass(1500);
            each.killAfter(transfers);
            each.send(command().brightness(20).channels(Command.Selection.of(4, 5)));
            each.kill();
            each.start("").pass(4000);
            assertThat(each.state())
                    .as("after %d", transfers)
                    .extracting(DisplayState::brightness, DisplayState::channels, DisplayState::sequence)
                    .containsExactly(20.0, Channels.of(4, 5), null);
            assertThat(each.litChannels()).isEqualTo("[4, 5]");
        }
    }

    @Test
    void aTemporaryLightWaitsForTheDiskAndAPlainCommandDoesNot() {
        fixture.slowDisk = new ManualLane();
        fixture.start("").lit(40);
        CompletableFuture<Outcome> identify = fixture.submit(command().action(Command.Action.IDENTIFY));
        fixture.pass(500);
        assertThat(fixture.history.writes()).isEmpty();

        fixture.slowDisk.run();
        fixture.lane.run();
        assertThat(identify.getNow(null)).isInstanceOf(Outcome.Done.class);
    }

    @Test
    void aDiskThatHangsDelaysATemporaryLightAndRefusesNothing() {
        fixture.slowDisk = new ManualLane();
        CompletableFuture<Outcome> fade =
                fixture.start("").lit(40).submit(command().brightness(80).transitionSeconds(1));
        fixture.pass(2200);
        assertThat(fade.getNow(null)).isInstanceOf(Outcome.Done.class);
        assertThat(fixture.light()).isEqualTo(0.8);
    }

    @Test
    void aCommandThatWasStoredAndThenRefusedDoesNotComeBackWithAKill() {
        fixture.start("").lit(40);
        fixture.bus.request("{'silent':true}");
        assertThat(fixture.send(command().brightness(90).holdFor(Duration.ofHours(1))))
                .isInstanceOf(Outcome.Refused.class);
        fixture.kill();
        fixture.bus.request("{'silent':false}");
        fixture.start("").pass(500);
        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void aFloodOfFadesIsStoredFourTimesASecondAndAFloodAfterItOnce() throws IOException {
        fixture.start("").lit(40);
        assertThat(writesInTenSeconds(0.5)).isBetween(40, 62);
        assertThat(writesInTenSeconds(0)).isLessThanOrEqualTo(14);
    }

    private int writesInTenSeconds(double transition) throws IOException {
        int writes = 0;
        for (int i = 0; i < 1000; i++) {
            fixture.display()
                    .submit(command()
                            .brightness(1 + i % 97)
                            .transitionSeconds(transition)
                            .build());
            fixture.pass(10);
            writes += Files.deleteIfExists(data.resolve("displays.json")) ? 1 : 0;
        }
        return writes;
    }
}
