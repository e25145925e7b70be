package io.backlight.itests.system.chips;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the datasheets offer, asked for over MQTT in plain units and seen on the simulated chip. */
class DatasheetIT {
    private static Mosquitto broker;
    private static GatewayProcess gateway;
    private static TestClient client;

    @BeforeAll
    static void start() {
        broker = Mosquitto.started();
        gateway = new GatewayProcess("gw")
                .broker(broker.url())
                .simulated("fine", "ISL97674", "dimming = combined", "curve = perceptual")
                .simulated("limited", "ISL97635", "dimming = dc", "rset.ohms = 36.6k", "current.limit.ma = 15.75")
                .simulated("fading", "ISL97635A")
                .simulated("rgb", "ISL97673", "tied = 0-1; 2-3; 4-5", "channel.sets = red:0-1; green:2-3; blue:4-5")
                .simulated(
                        "tuned",
                        "ISL97674IRZ",
                        "switching.khz = 600",
                        "short.threshold.volts = 3.6",
                        "phase = equal",
                        "vsync.hz = 60",
                        "pwm.hz = 1000",
                        "ovp.upper.ohms = 1M",
                        "ovp.lower.ohms = 39k")
                .configure("backlight.bus.sim-tuned", "chip = ISL97674")
                .simulated("external", "ISL97673", "mode = external", "enable.pwm = sim:external:en")
                .simulated("dpst", "ISL97635", "mode = dpst", "enable.pwm = sim:dpst:en", "enable.duty.percent = 60")
                .simulated("analog", "ISL97635A", "mode = analog")
                .simulated("hot", "ISL97635", "rset.ohms = 36.6k")
                .simulated("healing", "ISL97674", "auto.recover = true")
                .simulated("three", "ISL97635")
                .simulated("gang", "ISL97673", "ganged = 2")
                .configure("backlight.bus.sim-gang", "chip = ISL97673", "ganged = 2")
                .configure("backlight.bus.sim-strapped", "chip = ISL97673", "strapped = true")
                .configure(
                        "backlight.display-strapped",
                        "chip = ISL97673",
                        "mode = pins",
                        "enable.pwm = sim:strapped:en",
                        "fault.gpio = sim:strapped:fault")
                .configure("backlight.bus.sim-rack", "chip = ISL97673", "muxes = 0x70, 0x71")
                .configure("backlight.bus.mux-left", "bus = rack", "address = 0x70")
                .configure("backlight.bus.mux-right", "bus = rack", "address = 0x71")
                .configure("backlight.display-l3", "bus = left.3", "chip = ISL97673")
                .configure("backlight.display-r3", "bus = right.3", "chip = ISL97673")
                .start();
        client = TestClient.connect(broker.url(), "backlight/#");
        client.await(0, gateway.topic("+", "availability"), 15, each -> each.matches("online"));
    }

    @AfterAll
    static void stop() {
        client.close();
        gateway.close();
        broker.close();
    }

    private static JsonNode set(String display, String command) {
        return assertMatches(client.request(gateway.topic(display, "set"), command), "{'ok':true}")
                .path("state");
    }

    private static JsonNode refusal(String display, String command) {
        return assertMatches(client.request(gateway.topic(display, "set"), command), "{'ok':false}")
                .path("error");
    }

    private static JsonNode sim(String bus, String request) {
        return assertMatches(client.request(gateway.topic("sim/" + bus + "/set"), request), "{'ok':true}")
                .path("sim");
    }

    private static double light(String bus) {
        return sim(bus, "{}").path("light").asDouble();
    }

    private static void awaitEvent(String display, String members) {
        client.await(gateway.topic("events"), "{'display':'" + display + "'," + members + "}");
    }

    @Test
    void sixteenBitDimmingReachesATenthOfAPercentOfLightness() {
        assertMatches(set("fine", "{'brightness':0.1}"), "{'brightness':0.1,'pwm':1,'dc':7}");
        set("fine", "{'brightness':50}");

        assertThat(light("fine")).isCloseTo(0.1842, withinPercentage(1));
    }

    @Test
    void noCommandPassesTheCurrentLimit() {
        assertThat(set("limited", "{'brightness':100}").path("currentMa").asDouble())
                .isCloseTo(15.7, within(0.05));
        assertThat(refusal("limited", "{'dc':201}").path("message").asText()).contains("0 to 200", "current.limit.ma");

        assertMatches(sim("limited", "{}"), "{'registers':{'0x07':200}}");
    }

    @Test
    void aFadeEndsOnItsTargetWithOneStateMessage() {
        set("fading", "{'brightness':10}");
        client.await(gateway.topic("fading", "state"), "{'brightness':10}");
        int mark = client.mark();
        set("fading", "{'brightness':80,'transition':1}");
        patiently().until(() -> light("fading") == 0.8);
        client.await(mark, gateway.topic("fading", "state"), "{'brightness':80}");

        assertThat(client.received(mark, gateway.topic("fading", "state"))).hasSize(1);
    }

    @Test
    void namedStringsAreSwitchedSteppedAndFailedWhole() {
        set("rgb", "{'brightness':50,'channels':['red','blue']}");
        assertMatches(sim("rgb", "{}"), "{'lit':[0,1,4,5]}");
        assertMatches(refusal("rgb", "{'channels':[0]}"), "{'code':'invalid-command'}");

        set("rgb", "{'sequence':{'steps':[['red'],['green']],'step.ms':20}}");
        patiently().until(() -> sim("rgb", "{}").path("lit").toString().equals("[2,3]"));

        set("rgb", "{'channels':['green','blue']}");
        sim("rgb", "{'open':[2]}");
        client.await(gateway.topic("rgb", "state"), "{'failedChannels':[2,3]}");
    }

    @Test
    void settingsReachTheRegistersAndDerivedFiguresAreReported() {
        set("tuned", "ON");

        assertMatches(sim("tuned", "{}"), "{'registers':{'0x08':29,'0x0A':128,'0x0B':82}}");
        client.await(
                0,
                gateway.topic("info"),
                info -> info.json().findValues("details").stream()
                        .anyMatch(details -> Jsons.matches(
                                details, Jsons.json("{'pwm.hz':996,'ovp.volts':32.24,'phase.step':42}"))));
    }

    @ParameterizedTest
    @CsvSource({"external,{},3,0.8", "dpst,{},1,0.48", "analog,{\"analogVolts\":0.31},1,0.72"})
    void eachModeGivesItsLight(String display, String board, int control, double light) {
        sim(display, board);
        set(display, "80");

        assertMatches(sim(display, "{}"), "{'registers':{'0x01':" + control + "}}");
        assertThat(light(display)).isCloseTo(light, within(0.001));
    }

    @Test
    void aStrappedChipIsDimmedByItsPinAndFaultsByItsFlag() {
        set("strapped", "20");
        assertThat(light("strapped")).isCloseTo(0.2, within(0.001));
        assertMatches(refusal("strapped", "{'channels':[0]}"), "{'code':'unsupported'}");

        sim("strapped", "{'open':[1]}");
        awaitEvent("strapped", "'type':'fault','state':'raised'");
    }

    @Test
    void aThirdFailureIsNamedAndRetryClearsOnlyWhatIsMended() {
        set("three", "60");
        sim("three", "{'open':[0,4]}");
        awaitEvent("three", "'channel':4,'state':'raised'");
        sim("three", "{'short':[7]}");
        awaitEvent("three", "'channel':7,'state':'raised'");

        sim("three", "{'mend':[4]}");
        set("three", "{'action':'retry'}");
        awaitEvent("three", "'channel':4,'state':'cleared'");
        client.await(gateway.topic("three", "state"), "{'failedChannels':[0,7]}");
        assertMatches(set("three", "60"), "{'failedChannels':[0,7]}");
    }

    @Test
    void deratingOutlastsTheThermalShutdownAndClear() {
        set("hot", "100");
        sim("hot", "{'thermal':true}");
        awaitEvent("hot", "'type':'thermal-shutdown','state':'raised'");
        sim("hot", "{'thermal':false}");
        awaitEvent("hot", "'type':'thermal-shutdown','state':'cleared'");

        client.await(gateway.topic("hot", "state"), "{'faults':[],'derated':true}");
        assertMatches(set("hot", "{'action':'clear'}"), "{'derated':true}");
        assertThat(sim("hot", "{}").at("/registers/0x02").asInt() & 1)
                .as("the latch")
                .isZero();
    }

    @Test
    void automaticRecoveryRetriesAMendedString() {
        set("healing", "60");
        sim("healing", "{'open':[2]}");
        awaitEvent("healing", "'channel':2,'state':'raised'");
        sim("healing", "{'mend':'all'}");

        awaitEvent("healing", "'channel':2,'state':'cleared'");
    }

    @Test
    void aGangDimsTogetherAndShowsOneChipsDeadChannel() {
        set("gang", "40");
        assertMatches(sim("gang", "{'chip':1}"), "{'light':0.4}");

        sim("gang", "{'chip':1,'open':[5]}");
        awaitEvent("gang", "'channel':5,'state':'raised'");
    }

    @Test
    void twoMuxesOnOneBusKeepTheirChipsApart() {
        set("l3", "20");
        set("r3", "80");

        assertMatches(sim("rack", "{'at':'0x70.3'}"), "{'light':0.2}");
        assertMatches(sim("rack", "{'at':'0x71.3'}"), "{'light':0.8,'portClashes':0}");
    }
}
