package io.backlight.itests.system.chips;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The gateway's main job on each part, under each reading of the datasheets, with one read in 25 spoiled. */
class OtherSiliconIT {
    private static final List<String> PARTS = List.of("ISL97635", "ISL97635A", "ISL97673", "ISL97674");
    private static final List<String> READINGS = List.of(
            "",
            "duty.write = bit2",
            "duty.write = on",
            "channel.ok = late",
            "thermal.bit = latched",
            "fault.clear = write0",
            "duty.write = on \n channel.ok = late \n thermal.bit = latched \n fault.clear = write1");

    private final List<String> displays = new ArrayList<>();
    private final GatewayProcess gateway = new GatewayProcess("gw");
    private TestClient client;

    @Test
    void theLightChangesOnlyWhenAskedAndEveryEventIsTrue() throws IOException {
        try (Mosquitto broker = Mosquitto.started();
                TestClient connected = TestClient.connect(broker.url(), "backlight/#");
                gateway) {
            client = connected;
            configure(broker.url());
            start();
            command("{'brightness':20}");
            command("{'channels':[0,1]}");
            command("{'channels':[0,1,2,3],'brightness':40}");
            gateway.stop();
            start();

            disturb("{'thermal':true}", "{'type':'thermal-shutdown','state':'raised'}");
            disturb("{'thermal':false}", "{'type':'thermal-shutdown','state':'cleared'}");
            disturb("{'open':[2]}", "{'type':'channel-failed','state':'raised'}");
            gateway.kill();
            start();
            sim("{'mend':[2]}");
            command("{'action':'clear'}");
            awaitEvent("{'type':'channel-failed','state':'cleared'}");
            disturb("{'reset':true}", "{'type':'chip-reset'}");
            for (String display : displays) {
                patiently().until(() -> ask("sim/" + display + "/set", "{}").at("/sim/light"), it -> it.asDouble() > 0);
                String get = "display/" + display + "/get";
                // An event may be out before the state has it.
                patiently().until(() -> ask(get, "{}").at("/state/faults").isEmpty());
                assertMatches(ask(get, "{}"), "{'state':{'brightness':40,'faults':[]}}");
            }
            command("{'state':'OFF'}");
            awaitNoise();
            gateway.stop();

            for (String display : displays) {
                assertThat(lights(display))
                        .as(display)
                        .containsExactly(
                                "0.2 [0,1,2,3,4,5]",
                                "0.2 [0,1]",
                                "0.2 [0,1,2,3]",
                                "0.4 [0,1,2,3]",
                                "0.0 []",
                                "0.304 [0,1,2,3]",
                                "0.304 [0,1,3]",
                                "0.0 []",
                                "0.304 [0,1,2,3]",
                                "0.0 []",
                                "0.4 [0,1,2,3]",
                                "0.0 []");
                assertThat(events(display))
                        .as(display)
                        .containsExactly(
                                "thermal-shutdown raised",
                                "thermal-shutdown cleared",
                                "channel-failed raised 2",
                                "channel-failed cleared 2",
                                "chip-reset raised");
            }
        }
    }

    private void configure(String url) {
        gateway.broker(url, "telemetry.s = 1");
        for (String part : PARTS) {
            for (String reading : READINGS) {
                String name = part + "-" + READINGS.indexOf(reading);
                displays.add(name);
                gateway.simulated(name, part, "channels = 0-5")
                        .configure(
                                "backlight.bus.sim-" + name,
                                "chip = " + part,
                                "channels = 0-5",
                                "record = " + name + ".jsonl",
                                "noise.percent = 4",
                                "noise.seed = " + displays.size(),
                                reading);
            }
        }
    }

    private void start() {
        int mark = client.mark();
        gateway.start();
        displays.forEach(display -> client.await(mark, gateway.topic(display, "availability"), "online"));
        client.await(mark, gateway.topic("status"), "online");
    }

    private JsonNode ask(String topic, String request) {
        return assertMatches(client.request(gateway.topic(topic), request), "{'ok':true}");
    }

    private void command(String command) {
        displays.forEach(display -> ask("display/" + display + "/set", command));
    }

    private void sim(String request) {
        displays.forEach(display -> ask("sim/" + display + "/set", request));
    }

    private void disturb(String request, String event) {
        sim(request);
        awaitEvent(event);
    }

    private void awaitEvent(String pattern) {
        for (String display : displays) {
            client.await(0, gateway.topic("events"), each -> each.matches(pattern) && isOf(each, display));
        }
    }

    /** Proves that there was noise, and that it was noticed. */
    private void awaitNoise() {
        for (String display : displays) {
            client.await(
                    0,
                    gateway.topic(display, "telemetry"),
                    each -> each.json().path("unconfirmedReads").asInt() > 0);
        }
    }

    /** Each event once, though a kill makes some come twice. */
    private List<String> events(String display) {
        Set<String> seen = new HashSet<>();
        return client.received(0, gateway.topic("events")).stream()
                .filter(each -> isOf(each, display))
                .map(ReceivedMessage::json)
                .filter(event -> seen.add(event.path("journal") + " " + event.path("seq")))
                .map(event -> (event.path("type").asText() + " "
                                + event.path("state").asText() + " "
                                + event.path("channel").asText())
                        .strip())
                .toList();
    }

    private List<String> lights(String display) throws IOException {
        return Files.readAllLines(gateway.data().resolve("sim/" + display + ".jsonl")).stream()
                .map(Jsons::strict)
                .filter(line -> line.path("event").asText().equals("light"))
                .map(line -> line.path("light").asDouble() + " " + line.path("lit"))
                .toList();
    }

    private static boolean isOf(ReceivedMessage event, String display) {
        return event.json().path("display").asText().equals(display);
    }
}
