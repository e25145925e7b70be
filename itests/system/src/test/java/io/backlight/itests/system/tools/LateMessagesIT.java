package io.backlight.itests.system.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.server.Mosquitto;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code break} and {@code mend}, when a gateway's events and states lag behind its chip. */
class LateMessagesIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final PlayedGateway gateway = new PlayedGateway(broker.url(), "gw");

    @BeforeEach
    void announce() {
        gateway.retain("status", "online").retain("info", "{'displays':[{'name':'lobby','simulated':{'bus':'main'}}]}");
    }

    @Test
    void breakDoesNotTakeAnEarlierFaultsEventForItsOwn() {
        try (Child command = new Child("break", BacklightCommand.of(broker.url(), "break gw/lobby --string 3"))) {
            gateway.answer(request("sim/main/set", "{}"), "{'ok':true,'sim':{'lit':[]}}");
            ReceivedMessage breaking = request("sim/main/set", "{'open':[3]}");
            gateway.send(
                    "events",
                    "{'gateway':'gw','display':'lobby','type':'channel-failed','state':'cleared','channel':3}");
            gateway.answer(breaking, "{'ok':true,'sim':{}}");

            assertThat(command.awaitExit()).isZero();
            command.awaitLog("there is no event yet");
        }
    }

    @Test
    void mendRetriesAStringThatIsShutDownThoughTheStateHasNoFaultYet() {
        String chip = "{'ok':true,'sim':{'shutDown':[3]}}";
        String display = "{'ok':true,'display':'lobby','state':{'state':'ON','brightness':50,'faults':[]}}";
        try (Child command = new Child("mend", BacklightCommand.of(broker.url(), "mend gw/lobby"))) {
            gateway.answer(request("sim/main/set", "{}"), chip);
            gateway.answer(request("sim/main/set", "{'mend':'all'}"), chip);
            gateway.answer(request("display/lobby/set", "{'action':'retry'}"), display);
            gateway.answer(request("display/lobby/get", "{}"), display);

            assertThat(command.awaitExit()).isZero();
        }
    }

    private ReceivedMessage request(String leaf, String pattern) {
        return gateway.await(0, gateway.topic(leaf), pattern);
    }
}
