package io.backlight.display.internal;

import static io.backlight.display.internal.Rig.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Command.Selection;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a panel does when the gateway, or the power, goes and comes. */
class RestartTest {
    @TempDir
    Path data;

    private Rig rig(String keys) {
        return new Rig(data, "").start(keys);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reset", "clear"})
    void aKillAtAnyTransferWhileAChipIsBeingLitAgainLeavesItLit(String cause) {
        for (int transfers = 0; transfers < 30; transfers++) {
            Rig rig = new Rig(data.resolve("run" + transfers), "").start("").lit(40);
            rig.killAfter(transfers);
            if (cause.equals("reset")) {
                rig.bus.request("{'reset':true}");
            } else {
                rig.send(command().action(Command.Action.CLEAR));
            }
            rig.pass(100);
            rig.kill();
            rig.start("").pass(1000);

            assertThat(rig.light()).as("killed after %d transfers", transfers).isEqualTo(0.4);
        }
    }

    @Test
    void aDisplayNeverSeenBeforeStaysOffUntouched() {
        Rig rig = rig("switching.khz=1200");
        rig.pass(7000);

        assertThat(rig.state())
                .extracting(DisplayState::on, DisplayState::available)
                .containsExactly(false, true);
        assertThat(rig.history.writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"restore", "on", "off"})
    void aLitChipIsTakenOverUntouchedWithItsExactBrightness(String powerOn) {
        Rig rig = rig("power.on=" + powerOn).lit(33.3);
        rig.kill();
        rig.start("power.on=" + powerOn).pass(7000);

        assertThat(rig.history.writes()).isEmpty();
        assertThat(rig.state().brightness()).isEqualTo(33.3);
        assertThat(rig.readings).allMatch(Reading.Answered.class::isInstance);
    }

    @Test
    void theChipIsBelievedOverAStoredSceneThatIsOutOfDate() {
        Rig rig = rig("").lit(40);
        rig.done(command().brightness(70).channels(Selection.of(1, 2)));
        rig.kill();
        rig.forget();
        rig.lane.advance(Duration.ofSeconds(1));
        rig.start("").pass(1000);

        assertThat(rig.history.writes()).isEmpty();
        assertThat(rig.state())
                .extracting(DisplayState::brightness, DisplayState::channels)
                .containsExactly(70.0, Channels.of(1, 2));
    }

    @Test
    void aPanelSwitchedOffJustBeforeAKillStaysOff() {
        Rig rig = rig("power.on=on").lit(40);
        rig.done(command().on(false));
        rig.kill();
        rig.start("power.on=on").pass(1000);

        assertThat(rig.history.levels()).containsExactly(0.0);
    }

    @ParameterizedTest
    @CsvSource({"restore,true,0.4", "restore,false,0", "on,false,0.4", "off,true,0"})
    void afterAPowerCutPowerOnDecides(String powerOn, boolean wasOn, double light) {
        Rig rig = rig("power.on=" + powerOn).lit(40);
        rig.done(command().on(wasOn));
        rig.pass(1100);
        rig.kill();
        rig.bus.request("{'reset':true}");
        rig.forget();
        rig.start("power.on=" + powerOn).pass(1000);

        assertThat(rig.light()).isEqualTo(light);
        assertThat(rig.history.levels()).allMatch(level -> level == light);
        assertThat(rig.readings.contains(new Reading.Reset())).isEqualTo(wasOn);
    }

    @Test
    void aCleanStopWritesNothingAndTheNextStartFinishesTheFade() {
        Rig rig = rig("").lit(10);
        rig.done(command().brightness(80).transitionSeconds(2));
        rig.pass(500);
        int writes = rig.history.writes().size();
        rig.stop();
        rig.pass(1000);
        assertThat(rig.history.writes()).hasSize(writes);

        rig.start("").pass(1600);
        assertThat(rig.history.levels()).isSorted().hasSizeGreaterThan(100).endsWith(0.8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPanelIsNotLeftInTheDarkHalfOfABlink(boolean clean) {
        Rig rig = rig("").lit(40);
        rig.done(command().action(Command.Action.IDENTIFY));
        if (clean) {
            rig.stop();
        } else {
            rig.kill();
        }
        rig.start("");

        assertThat(rig.history.levels()).containsExactly(0.0, 0.4);
    }

    @Test
    void aFloodIsStoredOnceASecondAndIdlingNever() throws IOException {
        Rig rig = rig("").lit(40);
        Path file = data.resolve("displays.json");
        int writes = 0;
        Files.delete(file);
        for (int command = 0; command < 500; command++) {
            rig.done(command().brightness(1 + command % 97));
            rig.pass(9);
            writes += Files.deleteIfExists(file) ? 1 : 0;
        }
        assertThat(writes).isBetween(4, 5);

        rig.pass(1100);
        Files.delete(file);
        rig.pass(1_200_000);
        assertThat(file).doesNotExist();
    }

    @Test
    void dimmingGoesOnWithoutADiskAndIsStoredOnceItIsBack() throws IOException {
        Path blocked = Files.writeString(data.resolve("blocked"), "a file where the folder should be");
        Rig rig = new Rig(blocked, "").start("").lit(40);
        assertThat(rig.light()).isEqualTo(0.4);

        Files.delete(blocked);
        rig.pass(601_000);
        assertThat(blocked.resolve("displays.json")).content().contains("\"brightness\":40");
    }

    @Test
    void anUnreadableFileIsSetAsideAndTheLitChipKept() throws IOException {
        Rig rig = rig("").lit(40);
        rig.kill();
        Files.writeString(data.resolve("displays.json"), "{\"format\":1,\"displays\":{\"d\":{\"on\":7}}}");
        rig.start("");

        assertThat(rig.state().brightness()).isEqualTo(40);
        assertThat(rig.history.writes()).isEmpty();
        assertThat(data.resolve("displays.json.unreadable")).exists();
    }

    @Test
    void opensFormatOne() throws IOException {
        try (InputStream sample = getClass().getResourceAsStream("/displays-format-1.json")) {
            Files.copy(sample, data.resolve("displays.json"));
        }
        Rig rig = rig("");

        assertThat(rig.state())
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
        assertThat(rig.light()).isCloseTo(85 * 200 / 65025.0, within(1e-4));
    }
}
