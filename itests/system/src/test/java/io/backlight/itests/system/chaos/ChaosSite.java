package io.backlight.itests.system.chaos;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backlight.itests.harness.GatewayProcess;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Mosquitto;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.paho.mqttv5.common.MqttMessage;

/** A broker, a gateway with six simulated chips and a subscriber; and the check of what they have been through. */
final class ChaosSite implements AutoCloseable {
    /** By bus. Every bus has one read in 25 spoiled as well. */
    private static final Map<String, String> SILICON = Map.of(
            "b", "duty.write = on\nfault.clear = write0",
            "c", "channel.ok = late\nthermal.bit = latched",
            "d", "duty.write = bit2\nchannel.ok = late\nthermal.bit = latched\nfault.clear = write1");

    final List<ExpectedPanel> panels = List.of(
            new ExpectedPanel("a", "ISL97635", "a", ""),
            new ExpectedPanel("b", "ISL97635A", "b", ""),
            new ExpectedPanel("c", "ISL97673", "c", ""),
            new ExpectedPanel("d", "ISL97674", "d", ""),
            new ExpectedPanel("e", "ISL97673", "shared", "0x70.0"),
            new ExpectedPanel("f", "ISL97673", "shared", "0x70.1"));
    final Mosquitto broker = Mosquitto.started("persistence true");
    final GatewayProcess gateway = new GatewayProcess("chaos");
    final EventSubscriber subscriber = new EventSubscriber(broker.url(), gateway.topic("events"));

    private final Path records = Sandbox.folder("record");

    ChaosSite() {
        gateway.broker(broker.url(), "reconnect.max.s = 1")
                .configure("backlight.bus.mux-mux", "bus = shared", "ports = 2");
        for (ExpectedPanel panel : panels) {
            boolean direct = panel.at.isEmpty();
            gateway.configure(
                            "backlight.bus.sim-" + panel.bus,
                            "chip = " + panel.chip,
                            "record = " + records.resolve(panel.bus),
                            "noise.percent = 4",
                            SILICON.getOrDefault(panel.bus, ""),
                            direct ? "" : "muxes = 0x70\nmux.ports = 2")
                    .configure(
                            "backlight.display-" + panel.name,
                            "chip = " + panel.chip,
                            "bus = " + (direct ? panel.bus : panel.at.replace("0x70", "mux")));
        }
        gateway.start().awaitLog("connected to");
        subscriber.client().subscribe(gateway.topic("status")).await(gateway.topic("status"), "online");
    }

    /** A refused command changes nothing, so it is sent until it is taken. */
    void command(ExpectedPanel panel, String payload) {
        subscriber.client().insist(gateway.topic(panel.name, "set"), payload);
    }

    /** At QoS 0, since a request that the broker delivered again after a disturbance would be a second fault. */
    void inject(ExpectedPanel panel, String members) {
        MqttMessage request = TestClient.message(simRequest(panel, members));
        request.setQos(0);
        Jsons.assertMatches(subscriber.client().request(simTopic(panel), request), "{'ok':true}");
    }

    /** Waits until the display's level is on disk, which may take a second. */
    void awaitStored(ExpectedPanel panel) {
        Path file = gateway.data().resolve("displays.json");
        patiently()
                .until(() -> Files.exists(file)
                        && Jsons.strict(Files.readString(file))
                                        .at("/displays/" + panel.name + "/pwm")
                                        .asInt()
                                == panel.pwm());
    }

    /** Waits until every chip answers, and the subscriber and the light agree with the simulator's record. */
    void settleAndCheck() {
        for (ExpectedPanel panel : panels) {
            patiently()
                    .until(() -> subscriber
                                    .client()
                                    .insist(simTopic(panel), simRequest(panel, ""))
                                    .at("/sim/errors")
                                    .asInt()
                            == 0);
            subscriber.client().insist(gateway.topic(panel.name, "get"), "{}");
            patiently().untilAsserted(() -> check(panel));
        }
    }

    SimRecord record(ExpectedPanel panel) {
        return SimRecord.read(records.resolve(panel.bus), panel);
    }

    private void check(ExpectedPanel panel) {
        SimRecord record = record(panel);
        Map<Boolean, List<String>> events = subscriber.eventsOf(panel.name).stream()
                .collect(Collectors.partitioningBy(event -> event.startsWith("unreachable")));
        assertThat(events.get(false)).as("the events of %s", panel.name).isEqualTo(record.faults());
        // Whether a burst of bus errors is long enough to count is the gateway's to judge.
        List<String> reach = events.get(true);
        assertThat(String.join(",", reach) + (reach.isEmpty() ? "" : ","))
                .as("the reach of %s", panel.name)
                .isEqualTo("unreachable raised,unreachable cleared,".repeat(reach.size() / 2));
        assertThat(record.levels())
                .as("the light of %s", panel.name)
                .usingElementComparator((one, other) -> SimRecord.isSame(one, other) ? 0 : Double.compare(one, other))
                .isEqualTo(panel.levels);
        assertThat(record.blinks()).as("dark strings of %s", panel.name).isEmpty();
    }

    private String simTopic(ExpectedPanel panel) {
        return gateway.topic("sim/" + panel.bus + "/set");
    }

    private static String simRequest(ExpectedPanel panel, String members) {
        ObjectNode request = (ObjectNode) Jsons.json("{" + members + "}");
        return (panel.at.isEmpty() ? request : request.put("at", panel.at)).toString();
    }

    @Override
    public void close() {
        gateway.close();
        subscriber.close();
        broker.close();
    }
}
