package io.backlight.itests.system.tools;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code bin/backlight} of the archive, against two gateways. */
class CommandLineIT {
    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess north = new GatewayProcess("north")
            .broker(broker.url(), "remote.config = true")
            .simulated("lobby", "ISL97673", "groups = indoor", "channel.sets = red:0-1")
            .simulated("gate", "ISL97635");

    @AutoClose
    private final GatewayProcess south =
            new GatewayProcess("south").broker(broker.url()).simulated("lobby", "ISL97674", "groups = indoor");

    @BeforeEach
    void start() {
        north.start();
        south.start();
        client.await(0, "backlight/+/display/+/availability", 3, each -> each.matches("online"));
        client.await(north.topic("info"), "{'displays':[{'simulated':{}},{'simulated':{}}]}");
        client.await(south.topic("info"), "{'displays':[{}]}");
    }

    @Test
    void setsGetsAndListsForPeopleAndForScripts() {
        assertThat(run(0, "set north/lobby 40 --channels red")).containsPattern("north/lobby +ON +40% +0-1");
        assertMatches(client.request(north.topic("sim/lobby/set"), "{}"), "{'sim':{'light':0.4,'lit':[0,1]}}");
        assertMatches(Jsons.strict(run(0, "get gate --json")), "{'ok':true,'state':{'state':'OFF'}}");
        assertThat(run(0, "set indoor 20 --group"))
                .containsPattern("north/lobby +ON +20%")
                .containsPattern("south/lobby +ON +20%")
                .doesNotContain("gate");
        client.await(south.topic("lobby", "state"), "{'brightness':20}");
        assertMatches(
                Jsons.strict(run(0, "--json list south")).get(0),
                "{'gateway':'south','status':'online','displays':[{'name':'lobby','available':true,'state':{'brightness':20}}]}");
    }

    @Test
    void theExitStatusTellsARefusalFromBadUsageAndFromSilence() {
        assertThat(run(1, "set gate 140")).contains("brightness is 140", "invalid-command");
        assertThat(run(1, "get gaet")).contains("the nearest name is gate");
        assertThat(run(2, "set lobby 40")).contains("2 gateways have a display lobby");
        assertThat(run(2, "set north/# 40")).contains("cannot be a name");
        assertThat(run(2, "set gate")).contains("nothing to set");

        south.kill();
        client.await(south.topic("status"), "offline");
        assertThat(run(3, "set indoor 30 --group")).contains("north/lobby", "no answer from south/lobby");
        assertThat(run(0, "list")).containsPattern("south/lobby .*stale: gateway offline");

        broker.stop();
        assertThat(run(3, "list")).contains("cannot connect");
    }

    @Test
    void breaksAndMendsEachWayWhileAnotherWatches() {
        run(0, "set gate 50");
        try (Child watch = new Child("watch", command("watch gate --json --count 2"))) {
            watch.awaitLog("watching");
            assertThat(run(0, "break gate --string 7")).contains("north/gate  channel-failed raised  channel 7");
            run(0, "mend gate");

            assertThat(watch.awaitExit()).isZero();
            assertThat(watch.log(1))
                    .map(line -> Jsons.strict(line).path("state").asText())
                    .containsExactly("raised", "cleared");
        }
        run(0, "set north/lobby 50");
        new TreeMap<>(Map.of(
                        "--thermal", "thermal-shutdown", "--overcurrent", "overcurrent", "--unplug", "unreachable"))
                .forEach((option, fault) -> {
                    assertThat(run(0, "break north/lobby " + option)).contains(fault + " raised");
                    assertThat(run(0, "mend north/lobby")).containsPattern("ON +50% +0-5 +-");
                    client.await(north.topic("events"), "{'display':'lobby','type':'" + fault + "','state':'cleared'}");
                });
    }

    @Test
    void changesAndRollsBackTheConfiguration() {
        assertThat(run(0, "config set north display-gate poll.ms=50")).contains("Changed backlight.display-gate");
        assertThat(run(0, "config get north display-gate")).containsPattern("poll.ms +50");
        assertThat(run(1, "config set north display-gate poll.ms=never")).contains("poll.ms", "is not a number");
        run(0, "config rollback north");
        assertThat(run(0, "config get north display-gate")).contains("ISL97635").doesNotContain("poll.ms");
    }

    private String run(int status, String arguments) {
        Child.Result result = Child.run(command(arguments));
        assertThat(result.status()).as("%s: %s", arguments, result.output()).isEqualTo(status);
        return result.output();
    }

    private ProcessBuilder command(String arguments) {
        return BacklightCommand.of(broker.url(), arguments);
    }
}
