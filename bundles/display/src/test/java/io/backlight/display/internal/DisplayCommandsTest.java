package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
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
import io.backlight.display.internal.command.CommandQueue;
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

class DisplayCommandsTest {
    @TempDir
    Path data;

    private DisplayFixture fixture(String keys) {
        return new DisplayFixture(data, "").start(keys);
    }

    @ParameterizedTest
    @CsvSource({"100,255", "40,102", "70,179", "10,26", "0.5,1", "0.0001,1"})
    void brightnessSwitchesOnAndIsNeverDark(double brightness, int pwm) {
        DisplayFixture fixture = fixture("");

        assertThat(fixture.done(command().brightness(brightness)))
                .extracting(DisplayState::on, DisplayState::brightness, DisplayState::pwm)
                .containsExactly(true, brightness, pwm);
        assertThat(fixture.history.levels())
                .singleElement()
                .satisfies(level -> assertThat(level).isCloseTo(pwm / 255.0, within(1e-9)));
    }

    @Test
    void zeroSwitchesOffAndOnReturnsToTheLastLevel() {
        DisplayFixture fixture = fixture("").lit(40);
        assertThat(fixture.done(command().brightness(0)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 40.0);
        fixture.done(command().on(true));
        fixture.done(command().on(false).brightness(20));
        fixture.done(command().on(true));

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4, 0.0, 0.2);
    }

    @Test
    void aBrightnessChangeIsTwoTransfersAndOneAnnouncement() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().brightness(20));

        assertThat(fixture.history.transfers()).hasSize(2);
        assertThat(fixture.announcements).isOne();
    }

    @Test
    void rawLevelsReportTheirBrightnessAndDoNotSwitchOn() {
        DisplayFixture fixture = fixture("");
        assertThat(fixture.done(command().pwm(51).dc(128)))
                .extracting(DisplayState::on, DisplayState::brightness)
                .containsExactly(false, 20.0);

        assertThat(fixture.done(command().brightness(40)).dc())
                .as("the trim stays")
                .isEqualTo(128);
    }

    @Test
    void onAfterARawZeroReturnsToTheLastLight() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().pwm(0));
        fixture.done(command().on(true));

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pwm", "dc", "combined"})
    void noDimmingPassesTheCurrentLimit(String dimming) {
        DisplayFixture fixture = fixture("rset.ohms=20100 current.limit.ma=10 dimming=" + dimming);

        assertThat(fixture.done(command().brightness(100)).milliamps()).isBetween(9.7, 10.0);
        assertThat(fixture.history.levels()).containsExactly(0.48627451);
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
        DisplayFixture fixture = fixture(keys);
        DisplayState before = fixture.done(command().on(true));
        fixture.forget();

        assertThat(fixture.send(command)).isInstanceOfSatisfying(Outcome.Refused.class, refused -> {
            assertThat(refused.code()).isEqualTo(code);
            assertThat(refused.message()).contains(words);
        });
        fixture.pass(1000);
        assertThat(fixture.history.writes()).isEmpty();
        assertThat(fixture.state()).isEqualTo(before);
    }

    @Test
    void namedSetsSelectChannels() {
        DisplayFixture fixture = fixture("channel.sets=red:0-1;Green:2,3").lit(40);
        fixture.done(command().channels(new Selection(List.of(5), List.of("GREEN"))));

        assertThat(fixture.litChannels()).isEqualTo("[2, 3, 5]");
    }

    @Test
    void aTiedStringFailsAndIsRetriedAsAWhole() {
        DisplayFixture fixture = fixture("tied=0-1;2-3").lit(40);
        fixture.bus.request("{'open':[3]}");
        fixture.pass(100);
        Health health = ((Reading.Answered) fixture.readings.get(0)).health();
        assertThat(health)
                .extracting(Health::failed, Health::working)
                .containsExactly(Channels.of(2, 3), Channels.of(0, 1, 4, 5));

        fixture.display().probe().show(Set.of(Fault.ofChannel(2), Fault.ofChannel(3)), false);
        fixture.bus.request("{'mend':'all'}");
        fixture.done(command().action(Command.Action.RETRY));
        assertThat(fixture.history.writes())
                .map(Object::toString)
                .containsExactly("W 0x2C 0x09=0x33", "W 0x2C 0x09=0x3F");
    }

    @Test
    void clearTogglesTheLightAndReturnsToIt() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.done(command().action(Command.Action.CLEAR));

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
    }

    @Test
    void aFloodIsFoldedAndTheLastCommandWins() {
        DisplayFixture fixture = fixture("").lit(40);
        CompletableFuture<Outcome> channels = fixture.submit(command().channels(Selection.of(1)));
        List<CompletableFuture<Outcome>> flood = IntStream.rangeClosed(1, 10_000)
                .mapToObj(i -> fixture.submit(command().brightness(i / 500.0)))
                .toList();
        CompletableFuture<Outcome> asking = fixture.submit(command());
        fixture.lane.run();

        assertThat(flood.subList(0, 9_999)).allMatch(outcome -> ((Outcome.Done) outcome.join()).superseded());
        assertThat(List.of(flood.get(9_999), asking))
                .allMatch(outcome -> outcome.join().equals(new Outcome.Done(fixture.state(), false)));
        assertThat(channels.join()).isInstanceOf(Outcome.Done.class);
        assertThat(fixture.history.writes()).hasSize(2);
        assertThat(fixture.light()).isEqualTo(0.2);
        assertThat(fixture.litChannels()).isEqualTo("[1]");
    }

    @Test
    void pastItsCapacityTheQueueAnswersBusy() {
        DisplayFixture fixture = fixture("");
        IntStream.range(0, CommandQueue.CAPACITY)
                .forEach(i ->
                        assertThat(fixture.submit(command().brightness(20))).isNotDone());

        assertThat(((Outcome.Refused) fixture.send(command().brightness(90))).code())
                .isEqualTo(Code.BUSY);
        assertThat(fixture.light()).isEqualTo(0.2);
    }

    @Test
    void aCommandThatExpiresWhileWaitingIsNotCarriedOut() {
        DisplayFixture fixture = fixture("").lit(40);
        CompletableFuture<Outcome> outcome =
                fixture.submit(command().brightness(90).expiresIn(Duration.ofSeconds(1)));
        fixture.lane.pause(Duration.ofSeconds(2).toNanos());
        fixture.lane.run();

        assertThat(((Outcome.Refused) outcome.join()).message()).contains("expired");
        assertThat(fixture.history.writes()).isEmpty();
    }

    @Test
    void aCommandToASilentChipIsRefusedAndNeverTakesEffect() {
        DisplayFixture fixture = fixture("").lit(40);
        fixture.bus.request("{'silent':true}");
        assertThat(((Outcome.Refused) fixture.send(command().brightness(90))).code())
                .isEqualTo(Code.UNAVAILABLE);
        assertThat(fixture.state().available()).isFalse();

        fixture.bus.request("{'silent':false}");
        fixture.pass(1000);
        assertThat(fixture.state())
                .extracting(DisplayState::available, DisplayState::brightness)
                .containsExactly(true, 40.0);
        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void askingForTheStateChecksThatTheChipAnswers() {
        DisplayFixture fixture = fixture("").lit(40);
        assertThat(fixture.done(command()).brightness()).isEqualTo(40);

        fixture.bus.request("{'silent':true}");
        assertThat(fixture.send(command())).isInstanceOf(Outcome.Refused.class);
    }
}
