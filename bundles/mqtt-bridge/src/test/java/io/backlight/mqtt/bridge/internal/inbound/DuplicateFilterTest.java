package io.backlight.mqtt.bridge.internal.inbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeDisplay;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicateFilterTest extends BridgeFixture {
    private static final String SET = "backlight/gw/display/lobby/set";
    private static final String GROUP = "backlight/groups/hall/set";

    private FakeDisplay lobby;

    @BeforeEach
    void startWithADisplay() {
        lobby = display("lobby");
        start();
    }

    private void deliver(String topic, String payload, int packetId, boolean redelivered) {
        broker.listener.received(new Received(
                topic, payload.getBytes(StandardCharsets.UTF_8), false, null, null, null, packetId, redelivered));
    }

    private static long changes(FakeDisplay display) {
        return display.commands.stream()
                .filter(command -> command.step() != null || command.toggle())
                .count();
    }

    @ParameterizedTest
    @ValueSource(strings = {"+10", "TOGGLE"})
    void whatTheBrokerSendsAgainCountsOnceAndIsAnsweredTwice(String payload) {
        deliver(SET, payload, 7, false);
        broker.reconnect();
        lane.advance(Duration.ofHours(1));
        broker.connect();
        deliver(SET, payload, 7, true);
        settle();

        assertThat(changes(lobby)).isEqualTo(1);
        assertThat(broker.payloads("+/+/+/+/reply"))
                .map(reply -> reply.contains("\"duplicate\":true"))
                .containsExactly(false, true);
    }

    @Test
    void aStepCountsAnewOnceTheLevelBeforeItHasBeenSetAgain() {
        FakeDisplay gate = display("gate");
        settle();
        for (boolean again : List.of(false, true)) {
            deliver(SET, "50", 6, again);
            deliver(GROUP, "+10", 7, again);
        }
        assertThat(List.of(changes(lobby), changes(gate))).containsExactly(2L, 1L);

        // Only the level's acknowledgement got through this time.
        deliver(GROUP, "+10", 7, true);
        assertThat(List.of(changes(lobby), changes(gate))).containsExactly(2L, 1L);
    }

    @Test
    void aLevelThatWasRefusedUndoesNoStepWhenItComesAgain() {
        for (boolean again : List.of(false, true)) {
            lobby.commonOutcome = new Outcome.Refused(Outcome.Code.INVALID_COMMAND, "no such channel");
            deliver(SET, "{brightness:50,channels:[7]}", 6, again);
            lobby.commonOutcome = null;
            deliver(SET, "+10", 7, again);
        }

        assertThat(changes(lobby)).isEqualTo(1);
    }

    @Test
    void aStepThatAlsoSwitchesOnDoesThatAnewAfterARepeatedOff() {
        for (boolean again : List.of(false, true)) {
            deliver(SET, "OFF", 6, again);
            deliver(SET, "{state:ON,step:10}", 7, again);
        }

        assertThat(lobby.commands).extracting(Command::on).containsExactly(false, true, false, true);
        assertThat(changes(lobby)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "ON, TOGGLE, 2",
        "0, TOGGLE, 2",
        "50, TOGGLE, 2",
        "ON, +10, 1",
        "0, +10, 1",
        "140, +10, 1",
        "'{pwm:128}', +10, 2",
        "'{dc:128}', +10, 2",
        "'{pwm:128}', TOGGLE, 1",
        "'{}', +10, 1"
    })
    void itCountsAnewOnlyIfWhatCameAgainBeforeItUndidIt(String first, String second, long count) {
        for (boolean again : List.of(false, true)) {
            deliver(SET, first, 6, again);
            deliver(SET, second, 7, again);
        }

        assertThat(changes(lobby)).isEqualTo(count);
    }

    @Test
    void eachPressOfAButtonCountsThoughItsFirstDeliveryWasLost() {
        deliver(SET, "+10", 7, false);
        deliver(SET, "+10", 7, false);
        deliver(SET, "+10", 8, true);
        deliver(SET, "50", 7, false);
        deliver(SET, "+10", 7, true);
        deliver(SET, "+10", 0, false);
        deliver(SET, "+10", 0, false);

        assertThat(changes(lobby)).isEqualTo(6);
    }

    @Test
    void aRestartInBetweenChangesNothing() {
        deliver(SET, "+10", 7, false);
        stop();
        start();
        deliver(SET, "+10", 7, true);

        assertThat(changes(lobby)).isEqualTo(1);
    }

    /** Every release must open this file. */
    @Test
    void opensFormat1() throws IOException {
        stop();
        Files.writeString(
                Files.createDirectories(data.resolve("steps")).resolve("main.json"),
                "{\"format\":1,\"packets\":{\"7\":8947538801817198331}}");
        start();
        deliver(SET, "+10", 7, true);

        assertThat(changes(lobby)).isZero();
    }

    @Test
    void aSendersRepeatIsToldByItsIdForAMinute() {
        deliver(SET, "{\"id\":1,\"step\":5}", 1, false);
        deliver(SET, "{\"id\":2,\"step\":5}", 2, false);
        deliver(SET, "{\"id\":1,\"step\":5}", 3, false);
        assertThat(changes(lobby)).isEqualTo(2);

        lane.advance(DuplicateFilter.SAME_ID_WITHIN);
        deliver(SET, "{\"id\":1,\"step\":5}", 4, false);
        assertThat(changes(lobby)).isEqualTo(3);
    }

    @Test
    void aGroupsStepThatIsSentAgainReachesOnlyTheMembersThatRefusedIt() {
        FakeDisplay gate = display("gate");
        services.remove(gate);
        deliver(GROUP, "{\"id\":1,\"step\":5}", 1, false);
        services.add(gate);
        deliver(GROUP, "{\"id\":1,\"step\":5}", 2, false);
        deliver(GROUP, "{\"id\":1,\"step\":5}", 3, false);

        assertThat(List.of(changes(lobby), changes(gate))).containsOnly(1L);
    }
}
