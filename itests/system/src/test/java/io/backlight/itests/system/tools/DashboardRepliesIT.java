package io.backlight.itests.system.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.Mosquitto;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the page makes of replies that do not agree with what it knows of the fleet. */
class DashboardRepliesIT {
    private final int webPort = Sandbox.freePort();

    @AutoClose
    private final Mosquitto broker = Mosquitto.started(
            "listener " + webPort + " " + Sandbox.LOOPBACK, "protocol websockets", "socket_domain ipv4");

    @AutoClose
    private final PlayedGateway gateway = new PlayedGateway(broker.url(), "gw");

    @AutoClose
    private final Browser page = new Browser();

    @BeforeEach
    void showOneDisplay() {
        gateway.retain("info", """
                        {'displays':[{'name':'lobby','groups':['all','indoor'],'channels':[0,1,2,3],
                                      'abilities':['retry','clear'],'simulated':{'bus':'main'}}]}""")
                .retain("display/lobby/availability", "online")
                .retain("display/lobby/state", "{'state':'ON','brightness':50,'faults':[]}")
                .retain("status", "online");
        page.open("broker=ws://" + Sandbox.LOOPBACK + ":" + webPort);
        page.awaitText("#totals[data-coverage=complete]", "1 display");
    }

    @AfterEach
    void thePageRaisedNoError() {
        assertThat(page.errors()).isEmpty();
    }

    @Test
    void aGroupsMembersAreAccountedForByName() {
        page.click("#group option[value=indoor]");
        ReceivedMessage command = commandGroup();
        gateway.answer(command, "{'gateway':'unknown','display':'gate','ok':true}");
        gateway.answer(command, "{'display':'lobby','ok':false,'error':{'message':'too hot'}}");
        page.awaitText("#group-answer.refused", "Done on 1 of 2 displays", "gw/lobby refused: too hot");
        assertThat(page.find("#group-answer").getText()).doesNotContain("other members");

        try (PlayedGateway other = new PlayedGateway(broker.url(), "other")) {
            other.retain("status", "offline").retain("info", "{'displays':[{'name':'gate','groups':['indoor']}]}");
            page.awaitText("#totals", "2 displays");
            command = commandGroup();
            gateway.answer(command, "{'gateway':'unknown','display':'gate','ok':true}");
            gateway.answer(command, "{'display':'lobby','ok':true}");
            page.awaitText("#group-answer.refused", "Done on 2 of 3 displays", "No answer from 1");

            other.retain("info", "{'displays':[{'name':'gate'},{'name':'kiosk'}],'truncated':true,'displayCount':2}");
            page.awaitText("#totals", "3 displays");
            gateway.answer(commandGroup(), "{'display':'lobby','ok':true}");
            page.awaitText("#group-answer.done", "Done on 1 of 1 display", "may have other members");
        }
    }

    @Test
    void mendGoesByTheChipWhileTheStateHasNoFaultYet() {
        String chip = "{'ok':true,'sim':{'shutDown':[3]}}";
        page.click(".card");
        page.click("#mend");
        gateway.answer(gateway.await(0, gateway.topic("sim/main/set"), "{}"), "{'ok':true,'sim':{'overcurrent':true}}");
        gateway.answer(gateway.await(0, gateway.topic("sim/main/set"), "{'mend':'all','reset':true}"), chip);
        gateway.answer(gateway.await(0, gateway.topic("display/lobby/set"), "{'action':'retry'}"), "{'ok':true}");
        page.awaitText("#answer", "Done");
    }

    private ReceivedMessage commandGroup() {
        int mark = gateway.mark();
        page.click("#group-set");
        return gateway.await(mark, "backlight/groups/indoor/set", "{}");
    }
}
