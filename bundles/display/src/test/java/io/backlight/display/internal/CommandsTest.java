package io.backlight.display.internal;

import static io.backlight.display.internal.Rig.command;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.display.Command;
import io.backlight.api.display.Command.Selection;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.display.Outcome.Code;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    @TempDir
    Path data;

    private Rig rig(String keys) {
        return new Rig(data, "").start(keys);
    }

    @ParameterizedTest
    @CsvSource({"100,255", "40,102", "70,179", "10,26", "0.5,1", "0.0001,1"})
    void brightnessSwitchesOnAndIsNeverDark(double brightness, int pwm) {
        Rig rig = rig("");

        assertThat(rig.done(command().brightness(brightness)))
                .extracting(DisplayState::on, DisplayState::brightness, DisplayState::pwm)
                .containsExactly(true, brightness, pwm);
        assertThat(rig.history.levels())
                .singleElement()
                .satisfies(level -> assertThat(level).isCloseTo(pwm / 255.0, within(1e-9)));
    }

    @Test
    void zeroSwitchesOffAndOnReturnsToTheLastLevel() {
        Rig rig = rig("").lit(40);
        assertThat(rig.done(command().brightness(0)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 40.0);
        rig.done(command().on(true));
        rig.done(command().on(false).brightness(20));
        rig.done(command().on(true));

        assertThat(rig.history.levels()).containsExactly(0.0, 0.4, 0.0, 0.2);
    }

    @Test
    void aBrightnessChangeIsTwoTransfersAndOneAnnouncement() {
        Rig rig = rig("").lit(40);
        rig.done(command().brightness(20));

        assertThat(rig.history.transfers()).hasSize(2);
        assertThat(rig.announcements).isOne();
    }

    @Test
    void rawLevelsReportTheirBrightnessAndDoNotSwitchOn() {
        Rig rig = rig("");
        assertThat(rig.done(command().pwm(51).dc(128)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 20.0);

        assertThat(rig.done(command().brightness(40)).dc()).as("the trim stays").isEqualTo(128);
    }

    @Test
    void onAfterARawZeroReturnsToTheLastLight() {
        Rig rig = rig("").lit(40);
        rig.done(command().pwm(0));
        rig.done(command().on(true));

        assertThat(rig.history.levels()).containsExactly(0.0, 0.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pwm", "dc", "combined"})
    void noDimmingPassesTheCurrentLimit(String dimming) {
        Rig rig = rig("rset.ohms=20100 current.limit.ma=10 dimming=" + dimming);

        assertThat(rig.done(command().brightness(100)).milliamps()).isBetween(9.7, 10.0);
        assertThat(rig.history.levels()).containsExactly(0.48627451);
    }

    static Stream<Arguments> refusals() {
        Command.Sequence blank = new Command.Sequence(List.of(Selection.of()), 20);
        return Stream.of(
                Arguments.of(
                        "", command().brightness(140), Code.INVALID_COMMAND, "brightness is 140; it must be 0 to 100"),
                Arguments.of("", command().brightness(Double.NaN), Code.INVALID_COMMAND, "brightness is NaN"),
                Arguments.of(
                        "", command().brightness(5).transitionSeconds(-1), Code.INVALID_COMMAND, "transition is -1"),
                Arguments.of(
                        "", command().brightness(5).channels(Selection.of(6)), Code.INVALID_COMMAND, "no channel 6"),
                Arguments.of("", command().channels(Selection.of()), Code.INVALID_COMMAND, "send state OFF"),
                Arguments.of(
                        "",
                        command().channels(new Selection(List.of(), List.of("red"))),
                        Code.INVALID_COMMAND,
                        "no channel set 'red'"),
                Arguments.of("", command().pwm(256), Code.INVALID_COMMAND, "0 to 255"),
                Arguments.of("", command().pwm(5).brightness(5), Code.INVALID_COMMAND, "give one of them"),
                Arguments.of("", command().dc(5).transitionSeconds(1), Code.INVALID_COMMAND, "fades brightness"),
                Arguments.of("", command().sequence(blank), Code.INVALID_COMMAND, "every step"),
                Arguments.of(
                        "",
                        command().sequence(new Command.Sequence(List.of(Selection.of(0)), 1)),
                        Code.INVALID_COMMAND,
                        "step.ms is 1"),
                Arguments.of(
                        "tied=0-1;2-3",
                        command().channels(Selection.of(0, 2)),
                        Code.INVALID_COMMAND,
                        "give [0, 1, 2, 3]"),
                Arguments.of(
                        "rset.ohms=20100 current.limit.ma=10",
                        command().dc(125),
                        Code.INVALID_COMMAND,
                        "0 to 124, within current.limit.ma"),
                Arguments.of("mode=external", command().brightness(5), Code.UNSUPPORTED, "something else drives"),
                Arguments.of("mode=external", command().pwm(5), Code.UNSUPPORTED, "pwm cannot be set"),
                Arguments.of(
                        "mode=pins bus= enable.pwm=sim:b:en",
                        command().action(Command.Action.CLEAR),
                        Code.UNSUPPORTED,
                        "clear needs a bus"),
                Arguments.of(
                        "mode=pins bus= enable.pwm=sim:b:en",
                        command().channels(Selection.of(0)),
                        Code.UNSUPPORTED,
                        "channels needs a bus"));
    }

    @ParameterizedTest
    @MethodSource
    void refusals(String keys, Command.Builder command, Code code, String words) {
        Rig rig = rig(keys);
        DisplayState before = rig.done(command().on(true));
        rig.forget();

        assertThat(rig.send(command)).isInstanceOfSatisfying(Outcome.Refused.class, refused -> {
            assertThat(refused.code()).isEqualTo(code);
            assertThat(refused.message()).contains(words);
        });
        rig.pass(1000);
        assertThat(rig.history.writes()).isEmpty();
        assertThat(rig.state()).isEqualTo(before);
    }

    @Test
    void namedSetsSelectChannels() {
        Rig rig = rig("channel.sets=red:0-1;Green:2,3").lit(40);
        rig.done(command().channels(new Selection(List.of(5), List.of("GREEN"))));

        assertThat(rig.litChannels()).isEqualTo("[2, 3, 5]");
    }

    @Test
    void aTiedStringFailsAndIsRetriedAsAWhole() {
        Rig rig = rig("tied=0-1;2-3").lit(40);
        rig.bus.request("{'open':[3]}");
        rig.pass(100);
        Health health = ((Reading.Answered) rig.readings.get(0)).health();
        assertThat(health)
                .extracting(Health::failed, Health::working)
                .containsExactly(Channels.of(2, 3), Channels.of(0, 1, 4, 5));

        rig.display().probe().show(Set.of(Fault.ofChannel(2), Fault.ofChannel(3)), false);
        rig.bus.request("{'mend':'all'}");
        rig.done(command().action(Command.Action.RETRY));
        assertThat(rig.history.writes()).map(Object::toString).containsExactly("W 0x2C 0x09=0x33", "W 0x2C 0x09=0x3F");
    }

    @Test
    void clearTogglesTheLightAndReturnsToIt() {
        Rig rig = rig("").lit(40);
        rig.done(command().action(Command.Action.CLEAR));

        assertThat(rig.history.levels()).containsExactly(0.0, 0.4);
    }

    @Test
    void aFloodIsFoldedAndTheLastCommandWins() {
        Rig rig = rig("").lit(40);
        CompletableFuture<Outcome> channels = rig.submit(command().channels(Selection.of(1)));
        List<CompletableFuture<Outcome>> flood = IntStream.rangeClosed(1, 10_000)
                .mapToObj(i -> rig.submit(command().brightness(i / 500.0)))
                .toList();
        CompletableFuture<Outcome> asking = rig.submit(command());
        rig.lane.run();

        assertThat(flood.subList(0, 9_999)).allMatch(outcome -> ((Outcome.Done) outcome.join()).superseded());
        assertThat(List.of(flood.get(9_999), asking))
                .allMatch(outcome -> outcome.join().equals(new Outcome.Done(rig.state(), false)));
        assertThat(channels.join()).isInstanceOf(Outcome.Done.class);
        assertThat(rig.history.writes()).hasSize(2);
        assertThat(rig.light()).isEqualTo(0.2);
        assertThat(rig.litChannels()).isEqualTo("[1]");
    }

    @Test
    void pastItsCapacityTheQueueAnswersBusy() {
        Rig rig = rig("");
        IntStream.range(0, CommandQueue.CAPACITY)
                .forEach(i -> assertThat(rig.submit(command().brightness(20))).isNotDone());

        assertThat(((Outcome.Refused) rig.send(command().brightness(90))).code())
                .isEqualTo(Code.BUSY);
        assertThat(rig.light()).isEqualTo(0.2);
    }

    @Test
    void aCommandThatExpiresWhileWaitingIsNotCarriedOut() {
        Rig rig = rig("").lit(40);
        CompletableFuture<Outcome> outcome = rig.submit(command().brightness(90).expiresIn(Duration.ofSeconds(1)));
        rig.lane.pause(Duration.ofSeconds(2).toNanos());
        rig.lane.run();

        assertThat(((Outcome.Refused) outcome.join()).message()).contains("expired");
        assertThat(rig.history.writes()).isEmpty();
    }

    @Test
    void aCommandToASilentChipIsRefusedAndNeverTakesEffect() {
        Rig rig = rig("").lit(40);
        rig.bus.request("{'silent':true}");
        assertThat(((Outcome.Refused) rig.send(command().brightness(90))).code())
                .isEqualTo(Code.UNAVAILABLE);
        assertThat(rig.state().available()).isFalse();

        rig.bus.request("{'silent':false}");
        rig.pass(1000);
        assertThat(rig.state())
                .extracting(DisplayState::available, DisplayState::brightness)
                .containsExactly(true, 40.0);
        assertThat(rig.history.lights()).isEmpty();
    }

    @Test
    void askingForTheStateChecksThatTheChipAnswers() {
        Rig rig = rig("").lit(40);
        assertThat(rig.done(command()).brightness()).isEqualTo(40);

        rig.bus.request("{'silent':true}");
        assertThat(rig.send(command())).isInstanceOf(Outcome.Refused.class);
    }
}
