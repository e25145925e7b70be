package io.backlight.mqtt.bridge.internal.inbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeDisplay;
import io.backlight.mqtt.bridge.internal.JsonBridge;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommandDispatcherTest extends BridgeFixture {
    private static final String SET = "backlight/gw/display/lobby/set";
    private static final String REPLY = "backlight/gw/display/lobby/reply";

    @Test
    void theReplyGoesOutBeforeTheStateAndAFloodMakesOneState() {
        display("lobby");
        start();
        broker.accepted.clear();

        List.of("10", "20", "30").forEach(level -> broker.deliver(SET, level, null));
        settle();

        assertThat(broker.accepted)
                .extracting(Message::topic)
                .containsExactly(REPLY, REPLY, REPLY, "backlight/gw/display/lobby/state");
        assertThat(broker.payloads("+/+/+/+/state").get(0)).contains("\"brightness\":30");
    }

    @Test
    void commandsWithOneOutcomeShareAReplyUnlessItWouldDiffer() {
        FakeDisplay lobby = display("lobby");
        lobby.commonOutcome = new Outcome.Done(lobby.state().orElseThrow(), true);
        display("hall").commonOutcome = lobby.commonOutcome;
        start();
        broker.accepted.clear();

        List.of("10", "20", "{\"id\":7,\"brightness\":30}", "40")
                .forEach(command -> broker.deliver(SET, command, null));
        broker.deliver(SET.replace("lobby", "hall"), "50", null);

        assertThat(broker.accepted.get(1).payload())
                .isSameAs(broker.accepted.get(0).payload());
        assertThat(broker.payloads(REPLY))
                .map(reply -> reply.contains("\"id\":7"))
                .containsExactly(false, false, true, false);
        assertThat(broker.payloads(REPLY.replace("lobby", "hall")))
                .singleElement()
                .asString()
                .contains("\"display\":\"hall\"");
    }

    @Test
    void isBusyPastTheRateUntilTimeHasPassed() {
        FakeDisplay lobby = display("lobby");
        start("commands.per.s=2");

        IntStream.range(0, 21).forEach(i -> broker.deliver(SET, "10", null));
        assertThat(lobby.commands).hasSize(20);
        assertThat(broker.payloads(REPLY)).hasSize(21).last().asString().contains("\"busy\"", "2 a second");

        lane.advance(Duration.ofMillis(500));
        broker.deliver(SET, "10", null);
        assertThat(lobby.commands).hasSize(21);
    }

    @Test
    void isBusyWhileTooManyCommandsAreOpen() {
        CommandLimiter limiter = new CommandLimiter(100_000, lane::nanoTime);
        IntStream.range(0, CommandLimiter.MAX_OPEN)
                .forEach(i -> assertThat(limiter.enter()).isNull());

        assertThat(limiter.enter()).contains("waiting already");
        limiter.leave();
        assertThat(limiter.enter()).isNull();
    }

    @Test
    void commandsFromTheSessionWaitForTheirDisplayInOrderAndAge() {
        configured.add("lobby");
        start();
        broker.deliver("backlight/groups/hall/set", "10", null);
        broker.listener.received(new Received(SET, new byte[] {'5'}, false, null, null, Duration.ofSeconds(9)));
        lane.advance(Duration.ofSeconds(2));

        FakeDisplay lobby = display("lobby");

        assertThat(lobby.commands).extracting(Command::brightness).containsExactly(10.0, 5.0);
        assertThat(lobby.commands.get(1).expiresIn()).isBetween(Duration.ofSeconds(6), Duration.ofSeconds(7));
    }

    @Test
    void aDisplayThatIsAwayIsUnavailableEvenToItsGroupAndNeverActsLater() {
        FakeDisplay lobby = display("lobby");
        start();
        services.remove(lobby);

        broker.deliver(SET, "10", null);
        broker.deliver("backlight/groups/hall/set", "10", null);
        broker.deliver("backlight/groups/other/set", "10", null);
        services.add(lobby);
        lane.advance(JsonBridge.START);

        assertThat(broker.payloads(REPLY)).hasSize(2).allMatch(reply -> reply.contains("\"unavailable\""));
        assertThat(lobby.commands).isEmpty();
    }

    @Test
    void answersWithNoDisplayAtAll() {
        start();
        broker.deliver(SET, "{\"id\":1}", null);
        lane.advance(JsonBridge.START);

        assertThat(broker.payloads(REPLY)).singleElement().asString().contains("\"id\":1", "unknown-display");
    }

    @Test
    void aReplyThatMeetsALostLinkGoesOutOnTheNext() {
        display("lobby");
        start();
        broker.reconnect();
        broker.deliver(SET, "10", "my/app");

        broker.connect();
        reconnect();

        assertThat(broker.payloads("my/app")).hasSize(1);
    }

    @Test
    void aReplyThatTheBrokerRefusesGoesToTheUsualTopic() {
        display("lobby");
        start();
        broker.verdict = message -> message.topic().equals("my/app") ? Delivery.REFUSED : Delivery.ACCEPTED;

        broker.deliver(SET, "10", "my/app");

        assertThat(broker.payloads(REPLY)).hasSize(1);
    }
}
