package io.backlight.itests.system.integrations;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.TcpProxy;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Steps, toggles, holds and {@code auto} through each way in, on a display whose schedule says 30 % all day. */
class ControlIT {
    private static Mosquitto broker;
    private static TcpProxy link;
    private static SparkplugHost host;
    private static TestClient client;
    private static GatewayProcess gateway;

    @BeforeAll
    static void start() {
        broker = Mosquitto.started();
        link = new TcpProxy(broker.port());
        host = new SparkplugHost(broker.url(), "plant");
        client = host.client.subscribe("homeassistant/#");
        // The day's one rule is half a day away, so that it ends no command of these tests.
        int hour = (Instant.now().atOffset(ZoneOffset.UTC).getHour() + 12) % 24;
        gateway = new GatewayProcess("gw")
                .broker(link.url(), "homeassistant = true")
                .simulated("lobby", "ISL97673", "groups = indoor", "rset.ohms = 20.1k", "string.volts = 30")
                .simulated("hall", "ISL97635", "groups = indoor")
                .configure(
                        "backlight.schedule-day", "displays = lobby", "zone = UTC", "rule.all = " + hour + ":00 -> 30")
                .configure("backlight.sparkplug-scada", "url = " + broker.url(), "group = plant")
                .start("--shell");
        client.await(gateway.topic("lobby", "state"), "{'control':'schedule','brightness':30}");
        host.await(0, "DBIRTH/lobby");
        client.await(gateway.topic("hall", "availability"), "online");
    }

    @AfterAll
    static void stop() {
        host.close();
        gateway.close();
        link.close();
        broker.close();
    }

    @BeforeEach
    void giveItBackToTheSchedule() {
        assertMatches(set("{'action':'auto'}"), "{'state':{'state':'ON','brightness':30,'control':'schedule'}}");
        // Sparkplug reports only what has changed since its last message, so it must have caught up.
        Wait.patiently()
                .untilAsserted(() -> assertThat(host.latest("lobby"))
                        .containsEntry("Control", "schedule")
                        .containsEntry("Brightness", 30.0)
                        .containsEntry("Power", true));
    }

    private static JsonNode set(String payload) {
        return client.request(gateway.topic("lobby", "set"), payload);
    }

    private static void awaitLight(String display, double light) {
        Wait.patiently()
                .untilAsserted(() -> assertThat(client.request(gateway.topic("sim/" + display + "/set"), "{}")
                                .at("/sim/light")
                                .asDouble())
                        .isCloseTo(light, within(0.005)));
    }

    @Test
    void stepsStopAtTheEndsAndSwitchNothing() {
        assertMatches(set("+10"), "{'state':{'brightness':40,'control':'manual'}}");
        awaitLight("lobby", 0.4);
        assertMatches(set("{'step':-90}"), "{'state':{'state':'ON','brightness':1}}");
        assertMatches(set("TOGGLE"), "{'state':{'state':'OFF'}}");
        assertMatches(set("+100"), "{'state':{'state':'OFF'}}");
        awaitLight("lobby", 0);
        assertThat(set("{'brightness':'+10'}").at("/error/message").asText()).contains("step");
    }

    @Test
    void aHoldEndsByItself() {
        int mark = client.mark();
        // It must outlast the second for which its answer may wait for the disk.
        JsonNode held = assertMatches(
                set("{'brightness':100,'for':'2500ms'}"), "{'state':{'brightness':100,'control':'manual'}}");

        assertThat(Instant.parse(held.at("/state/until").asText()))
                .isBefore(Instant.now().plusSeconds(3));
        Wait.patiently()
                .untilAsserted(() -> assertThat(client.received(mark, gateway.topic("lobby", "state")))
                        .last()
                        .matches(state -> state.matches("{'brightness':30,'control':'schedule'}")));
        awaitLight("lobby", 0.3);
    }

    @Test
    void aGroupsStepWhoseAcknowledgementIsLostCountsOnce() {
        client.request(gateway.topic("hall", "set"), "50");
        // A reply can overtake its request's PUBACK, but not that of the request before.
        client.request(gateway.topic("hall", "get"), "{}");
        int mark = client.mark();
        link.set(TcpProxy.Mode.LOSE_SENT);
        client.publish("backlight/groups/indoor/set", "+10");
        host.await(mark, "DDATA/lobby", "Brightness", value -> value.equals(40.0));

        link.cut();
        link.set(TcpProxy.Mode.OPEN);

        client.await(mark, gateway.topic("+", "reply"), 2, reply -> reply.matches("{'ok':true,'duplicate':true}"));
        awaitLight("lobby", 0.4);
        awaitLight("hall", 0.6);
    }

    @Test
    void homeAssistantsButtonsAndItsHoldWork() {
        JsonNode components = client.await("homeassistant/device/gw/lobby/config", "{}")
                .json()
                .path("components");
        Function<String, JsonNode> press = key -> set(assertMatches(components.path(key), "{'enabled_by_default':true}")
                .path("payload_press")
                .asText());

        assertMatches(press.apply("brighter"), "{'state':{'brightness':40}}");
        assertMatches(press.apply("dimmer"), "{'state':{'brightness':30,'control':'manual'}}");
        assertMatches(press.apply("toggle"), "{'state':{'state':'OFF'}}");
        JsonNode held = set(components.at("/hold/command_template").asText().replace("{{ value * 60 }}", "600"));
        assertThat(Instant.parse(held.at("/state/until").asText()))
                .isBetween(Instant.now().plusSeconds(500), Instant.now().plusSeconds(601));
        awaitLight("lobby", 1);
        assertMatches(press.apply("auto"), "{'state':{'brightness':30,'control':'schedule'}}");
    }

    @Test
    void sparkplugStepsHoldsAndGivesBack() {
        int mark = host.write("DCMD/lobby", Map.of("Device Control/Step", 20, "Device Control/Hold For", 600));
        host.await(mark, "DDATA/lobby", "Control", "manual"::equals);
        host.await(
                mark,
                "DDATA/lobby",
                "Control Until",
                until -> ((Date) until).toInstant().isBefore(Instant.now().plusSeconds(601)));
        awaitLight("lobby", 0.5);

        host.await(
                host.write("DCMD/lobby", Map.of("Device Control/Toggle", true)),
                "DDATA/lobby",
                "Power",
                Boolean.FALSE::equals);
        host.await(
                host.write("DCMD/lobby", Map.of("Device Control/Auto", true)),
                "DDATA/lobby",
                "Control",
                "schedule"::equals);
        awaitLight("lobby", 0.3);
    }

    @Test
    void energyIsCountedWhereTheSettingsAllow() {
        client.await(
                0,
                gateway.topic("lobby", "telemetry"),
                each -> each.json().path("energyWh").isNumber());
        assertThat(client.await(gateway.topic("hall", "telemetry"), "{'unconfirmedReads':0}")
                        .json()
                        .has("energyWh"))
                .isFalse();

        int mark = host.write("NCMD", Map.of("Node Control/Rebirth", true));
        host.await(mark, "DBIRTH/lobby", "Counters/Computed Energy", Double.class::isInstance);
    }

    @Test
    void theCommandLineStepsHoldsAndPrintsThePlan() {
        assertThat(backlight("set gw/lobby -10%")).containsPattern("ON +20% .* manual until");
        assertThat(backlight("set gw/lobby +50 --for 10min --fade 500ms")).containsPattern("ON +70% .* manual until");
        assertThat(backlight("set gw/lobby auto")).containsPattern("ON +30% .* schedule");
        assertThat(backlight("plan lobby")).contains("Schedule day").containsPattern(":00 +30% +- +all");
    }

    @Test
    void theShellCommandsAndExplains() {
        shell("backlight:set lobby +10 for 10min", "lobby is running and on at 40 %", "manual until");
        shell("backlight:set lobby -5", "on at 35 %");
        shell("backlight:group indoor toggle", "lobby is running and off");
        shell("backlight:set lobby auto", "on at 30 %", "Control: schedule");
        shell("backlight:why lobby", "Its schedule says");
        shell("backlight:plan lobby", "schedule day:");
        shell("backlight:counters", "UNCONFIRMED READS");
        shell("backlight:set lobby 140", "brightness is 140");
    }

    private static void shell(String line, String... answer) {
        int mark = gateway.process().mark();
        gateway.process().type(line);
        gateway.process().awaitLog(mark, answer);
    }

    private static String backlight(String arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight").toString(), "--url", broker.url(), "--timeout", "50");
        builder.command().addAll(List.of(arguments.split(" ", -1)));
        Child.Result result = Child.run(builder);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }
}
