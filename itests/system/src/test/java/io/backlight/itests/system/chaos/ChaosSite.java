package io.backlight.itests.system.chaos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.FakeWallClock;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.eclipse.paho.mqttv5.common.MqttMessage;

/**
 * A gateway with everything on and eight simulated chips, its brokers, and a hub.
 *
 * <p>Faults are injected over a second connection, to a broker that is left in peace, so that they can be while the
 * first is disturbed. The hub hears nothing of that broker.
 */
final class ChaosSite implements AutoCloseable {
    /** By bus. Every bus has one read in 25 spoiled as well. */
    private static final Map<String, String> SILICON = Map.of(
            "b", "duty.write = on\nfault.clear = write0",
            "c", "channel.ok = late\nthermal.bit = latched",
            "d", "duty.write = bit2\nchannel.ok = late\nthermal.bit = latched\nfault.clear = write1");

    static final int SENSOR_PERCENT = 40;
    private static final Duration LOOK_AGAIN = Duration.ofMillis(200);
    private static final Duration COMMAND_AGAIN = Duration.ofSeconds(5);

    final ExpectedPanel scheduled = new ExpectedPanel("g", "ISL97673", "shared", "0x70.2");
    final ExpectedPanel sensed = new ExpectedPanel("h", "ISL97673", "shared", "0x70.3");
    final List<ExpectedPanel> manual = List.of(
            new ExpectedPanel("a", "ISL97635", "a", ""),
            new ExpectedPanel("b", "ISL97635A", "b", ""),
            new ExpectedPanel("c", "ISL97673", "c", ""),
            new ExpectedPanel("d", "ISL97674", "d", ""),
            new ExpectedPanel("e", "ISL97673", "shared", "0x70.0"),
            new ExpectedPanel("f", "ISL97673", "shared", "0x70.1"));
    final List<ExpectedPanel> panels =
            Stream.concat(manual.stream(), Stream.of(scheduled, sensed)).toList();
    final GatewayProcess gateway = new GatewayProcess("chaos");
    final BrokerPair brokers = new BrokerPair();
    final HubProcess hub = new HubProcess(brokers.hubUrl());
    final ScheduleClock clock = new ScheduleClock(gateway);

    private final Mosquitto controlBroker = Mosquitto.started();
    private final TestClient control = TestClient.connect(controlBroker.url());
    private final Path records = Sandbox.folder("record");
    private boolean started;

    ChaosSite(long seed) {
        configure("backlight.gateway", "id = " + gateway.id());
        configure("backlight.monitor", "flap.limit = 0");
        configure("backlight.mqtt-control", "url = " + controlBroker.url(), "session.expiry.s = 0");
        configure(
                "backlight.mqtt-main",
                brokers.gatewaySettings(),
                "homeassistant = true",
                "remote.config = true",
                "remote.admin = true");
        configure("backlight.sparkplug-plant", brokers.gatewaySettings(), "group = plant");
        configure("backlight.schedule-day", "displays = " + scheduled.name, ScheduleClock.settings());
        configure("backlight.ambient-roof", "displays = " + sensed.name, "device = iio/roof", "curve = 0:0, 100:100");
        Sandbox.write(gateway.config().resolve("iio/roof/in_illuminance_input"), "" + SENSOR_PERCENT);
        configure("backlight.bus.mux-mux", "bus = shared", "ports = 4");
        for (ExpectedPanel panel : panels) {
            boolean direct = panel.at.isEmpty();
            configure(
                    "backlight.bus.sim-" + panel.bus,
                    "chip = " + panel.chip,
                    "record = " + recordOf(panel),
                    "noise.percent = 4",
                    "noise.seed = " + seed,
                    SILICON.getOrDefault(panel.bus, ""),
                    direct ? "" : "muxes = 0x70\nmux.ports = 4");
            configure(
                    "backlight.display-" + panel.name,
                    "chip = " + panel.chip,
                    "bus = " + (direct ? panel.bus : panel.at.replace("0x70", "mux")));
        }
    }

    Path recordOf(ExpectedPanel panel) {
        return records.resolve(panel.bus);
    }

    void start() {
        started = true;
        gateway.start();
    }

    void kill() {
        gateway.kill();
        FakeWallClock.cleanUpAfter(gateway.process());
        // A kill stands for a power cut, which voids this count. Five deaths within one boot would undo an update.
        Sandbox.io(() -> Files.deleteIfExists(gateway.data().resolve("updates/starts")));
    }

    /**
     * Sends a request through the disturbed brokers until it is answered {@code ok}. A refused one changes nothing, and
     * a second copy does no harm.
     */
    JsonNode command(String topic, String payload) {
        String json = Jsons.json(payload).toString();
        return briskly()
                .until(() -> brokers.client().request(topic, TestClient.message(json), COMMAND_AGAIN), ChaosSite::isOk);
    }

    /** Asks through the disturbed brokers. Once this is answered, no earlier command waits there to be sent again. */
    JsonNode state(ExpectedPanel panel) {
        return look(brokers.client(), gateway.topic(panel.name, "get"), "{}").path("state");
    }

    /** How the simulator finds the chip. */
    JsonNode chip(ExpectedPanel panel) {
        return look(control, simTopic(panel), simRequest(panel, "")).path("sim");
    }

    /** Sent once, as a second copy would be a second fault. */
    void inject(ExpectedPanel panel, String members) {
        System.out.println("chaos| " + panel.name + " gets " + members);
        Jsons.assertMatches(control.request(simTopic(panel), atMostOnce(simRequest(panel, members))), "{'ok':true}");
    }

    void retryChannels(ExpectedPanel panel) {
        control.insist(gateway.topic(panel.name, "set"), "{'action':'retry'}");
    }

    @Override
    public void close() {
        if (started) {
            kill();
        }
        gateway.close();
        hub.close();
        control.close();
        controlBroker.close();
        brokers.close();
    }

    /** As {@link Wait#patiently}, for the waits that every round has. */
    static ConditionFactory briskly() {
        return Wait.patiently().pollInterval(Duration.ofMillis(25));
    }

    private void configure(String name, String... lines) {
        gateway.configure(name, String.join("\n", lines), "# end");
    }

    private static JsonNode look(TestClient client, String topic, String question) {
        return briskly().until(() -> client.request(topic, atMostOnce(question), LOOK_AGAIN), ChaosSite::isOk);
    }

    private static boolean isOk(JsonNode reply) {
        return reply.path("ok").asBoolean();
    }

    private static MqttMessage atMostOnce(String payload) {
        MqttMessage message = TestClient.message(payload);
        message.setQos(0);
        return message;
    }

    private String simTopic(ExpectedPanel panel) {
        return gateway.topic("sim/" + panel.bus + "/set");
    }

    private static String simRequest(ExpectedPanel panel, String members) {
        ObjectNode request = (ObjectNode) Jsons.json("{" + members + "}");
        return (panel.at.isEmpty() ? request : request.put("at", panel.at)).toString();
    }
}
