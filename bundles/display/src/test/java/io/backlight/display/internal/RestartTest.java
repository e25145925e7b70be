package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.bus.Lane;
import io.backlight.api.display.Command;
import io.backlight.api.display.Command.Selection;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Reading;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a panel does when the gateway, or the power, goes and comes. */
class RestartTest {
    @TempDir
    Path data;

    private DisplayFixture fixture(String keys) {
        return new DisplayFixture(data, "").start(keys);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reset", "clear"})
    void aKillAtAnyTransferWhileAChipIsBeingLitAgainLeavesItLit(String cause) {
        for (int transfers = 0; transfers < 30; transfers++) {
            DisplayFixture fixture = new DisplayFixture(data.resolve("run" + transfers), "")
                    .start("")
                    .lit(40);
            fixture.killAfter(transfers);
            if (cause.equals("reset")) {
                fixture.bus.request("{'reset':true}");
            } else {
                fixture.send(command().action(Command.Action.CLEAR));
            }
            fixture.pass(100);
            fixture.kill();
            fixture.start("").pass(1000);

            assertThat(fixture.light())
                    .as("killed after %d transfers", transfers)
                    .isEqualTo(0.4);
        }
    }

    @Test
    void aCommandDoesNotWaitForOtherChipsToBeTakenOver() {
        DisplayFixture fixture = fixture("");
        for (String name : List.of("first", "last")) {
            fixture.registry.providers.add(SimulatedBus.of(name, Map.of("chip", "ISL97673"), fixture.lane));
            fixture.registry.configure(DisplayFixture.entry(name, "bus=" + name));
        }
        List<Boolean> firstWasReached = new ArrayList<>();
        Runnable send = () -> fixture.displays
                .get("last")
                .submit(command().brightness(40).build())
                .thenRun(() -> firstWasReached.add(
                        fixture.displays.get("first").state().isPresent()));
        fixture.lane.execute(Lane.Priority.COMMAND, () -> fixture.lane.execute(Lane.Priority.COMMAND, send));
        fixture.pass(100);

        assertThat(firstWasReached).containsExactly(false);
        assertThat(fixture.displays.get("last").state().orElseThrow().brightness())
                .isEqualTo(40);
        assertThat(fixture.displays.get("first").state()).isPresent();
    }

    @Test
    void aDisplayNeverSeenBeforeStaysOffUntouched() {
        DisplayFixture fixture = fixture("switching.khz=1200");
        fixture.pass(7000);

        assertThat(fixture.state())
                .extracting(DisplayState::on, DisplayState::available)
                .containsExactly(false, true);
        assertThat(fixture.history.writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"restore", "on", "off"})
    void aLitChipIsTakenOverUntouchedWithItsExactBrightness(String powerOn) {
        DisplayFixture fixture = fixture("power.on=" + powerOn).lit(33.3);
        fixture.kill();
        fixture.start("power.on=" + powerOn).pass(7000);

        assertThat(fixture.history.writes()).isEmpty();
        assertThat(fixture.state().brightness()).isEqualTo(33.3);
        assertThat(fixture.readings).allMatch(Reading.Answered.class::isInstance);
    }

    @Test
    void theChipIsBelievedOverAStoredSceneThatIsOutOfDate() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().brightness(70).channels(Selection.of(1, 2)));
        fixture.kill();
        fixture.forget();
        fixture.lane.advance(Duration.ofSeconds(1));
        fixture.start("").pass(1000);

        assertThat(fixture.history.writes()).isEmpty();
        assertThat(fixture.state())
                .extracting(DisplayState::brightness, DisplayState::channels)
                .containsExactly(70.0, Channels.of(1, 2));
    }

    @Test
    void aPanelSwitchedOffJustBeforeAKillStaysOff() {
        DisplayFixture fixture = fixture("power.on=on").lit(40);
        fixture.done(command().on(false));
        fixture.kill();
        fixture.start("power.on=on").pass(1000);

        assertThat(fixture.history.levels()).containsExactly(0.0);
    }

    @ParameterizedTest
    @CsvSource({"restore,true,0.4", "restore,false,0", "on,false,0.4", "off,true,0"})
    void afterAPowerCutPowerOnDecides(String powerOn, boolean wasOn, double light) {
        DisplayFixture fixture = fixture("power.on=" + powerOn).lit(40);
        fixture.done(command().on(wasOn));
        fixture.pass(1100);
        fixture.kill();
        fixture.bus.request("{'reset':true}");
        fixture.forget();
        fixture.start("power.on=" + powerOn).pass(1000);

        assertThat(fixture.light()).isEqualTo(light);
        assertThat(fixture.history.levels()).allMatch(level -> level == light);
        assertThat(fixture.readings.contains(new Reading.Reset())).isEqualTo(wasOn);
    }

    @Test
    void aCleanStopWritesNothingAndTheNextStartFinishesTheFade() {
        DisplayFixture fixture = fixture("").lit(10);
        fixture.done(command().brightness(80).transitionSeconds(2));
        fixture.pass(500);
        int writes = fixture.history.writes().size();
        fixture.stop();
        fixture.pass(1000);
        assertThat(fixture.history.writes()).hasSize(writes);

        fixture.start("").pass(1600);
        assertThat(fixture.history.levels()).isSorted().hasSizeGreaterThan(100).endsWith(0.8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPanelIsNotLeftInTheDarkHalfOfABlink(boolean clean) {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().action(Command.Action.IDENTIFY));
        if (clean) {
            fixture.stop();
        } else {
            fixture.kill();
        }
        fixture.start("");

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
    }

    @Test
    void aFloodIsStoredOnceASecondAndIdlingNever() throws IOException {
        DisplayFixture fixture = fixture("").lit(40);
        Path file = data.resolve("displays.json");
        int writes = 0;
        Files.delete(file);
        for (int command = 0; command < 500; command++) {
            fixture.done(command().brightness(1 + command % 97));
            fixture.pass(9);
            writes += Files.deleteIfExists(file) ? 1 : 0;
        }
        assertThat(writes).isBetween(4, 5);

        fixture.pass(1100);
        Files.delete(file);
        fixture.pass(1_200_000);
        assertThat(file).doesNotExist();
    }

    @Test
    void dimmingGoesOnWithoutADiskAndIsStoredOnceItIsBack() throws IOException {
        Path blocked = Files.writeString(data.resolve("blocked"), "a file where the folder should be");
        DisplayFixture fixture = new DisplayFixture(blocked, "").start("").lit(40);
        assertThat(fixture.light()).isEqualTo(0.4);

        Files.delete(blocked);
        fixture.pass(601_000);
        assertThat(blocked.resolve("displays.json")).content().contains("\"brightness\":40");
    }

    @Test
    void anUnreadableFileIsSetAsideAndTheLitChipKept() throws IOException {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.kill();
        Files.writeString(data.resolve("displays.json"), "{\"format\":1,\"displays\":{\"d\":{\"on\":7}}}");
        fixture.start("");

        assertThat(fixture.state().brightness()).isEqualTo(40);
        assertThat(fixture.history.writes()).isEmpty();
        assertThat(data.resolve("displays.json.unreadable")).exists();
    }

    @Test
    void opensFormatOne() throws IOException {
        try (InputStream sample = getClass().getResourceAsStream("/displays-format-1.json")) {
            Files.copy(sample, data.resolve("displays.json"));
        }
        DisplayFixture fixture = fixture("");

        assertThat(fixture.state())
                .extracting(
                        DisplayState::on,
                        DisplayState::brightness,
                        DisplayState::pwm,
                        DisplayState::dc,
                        DisplayState::sequence)
                .containsExactly(
                        true,
                        33.3,
                        85,
                        200,
                        new DisplayState.Sequence(List.of(Channels.of(0, 1), Channels.of(2)), 500));
        assertThat(fixture.light()).isCloseTo(85 * 200 / 65025.0, within(1e-4));
    }

    @Test
    void aDisplayWhoseFileWasAwayKeepsItsLevelAlsoAcrossARestart() {
        DisplayFixture fixture =
                new DisplayFixture(data, "").start("power.on=on").lit(40);
        fixture.done(command().on(false));
        fixture.registry.remove("d", true);
        fixture.pass(60_000);
        fixture.kill();
        fixture.start("power.on=on").done(command().on(true));

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"old file first", "new file first", "while stopped"})
    void aRenamedDisplayThatIsOffStaysOffAndKeepsItsLevel(String order) throws IOException {
        DisplayFixture fixture =
                new DisplayFixture(data, "").start("power.on=on").lit(40);
        fixture.done(command().on(false));
        String name = order.equals("while stopped") ? "d" : "e";
        if (name.equals("d")) {
            fixture.stop();
            Path file = data.resolve("displays.json");
            Files.writeString(file, Files.readString(file).replace("\"d\"", "\"before\""));
            fixture.start("power.on=on");
        } else {
            if (order.startsWith("new")) {
                fixture.registry.configure(DisplayFixture.entry(name, "power.on=on"));
                fixture.pass(500);
            }
            fixture.registry.remove("d", true);
            fixture.registry.configure(DisplayFixture.entry(name, "power.on=on"));
        }
        fixture.pass(500);

        assertThat(fixture.light()).isZero();
        assertThat(fixture.displays.get(name).state().orElseThrow().brightness())
                .isEqualTo(40);
    }
}
