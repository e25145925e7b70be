package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A Mosquitto with the kinds of limit that cloud brokers have. It ends the link of a client that breaks one. */
class BrokerLimitsIT {
    private static final int DISPLAYS = 12;
    private static final int CAP = 30;

    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw");

    private final int port = Sandbox.freePort();

    @AutoClose
    private TestClient client;

    @Test
    void worksWithoutQos1OrRetention() {
        start("retain_available false", "listener " + port + " " + Sandbox.LOOPBACK, "max_qos 0");

        dimsAndReportsOnOneLink();

        broker.process().awaitLog("Received PUBLISH from backlight:gw", gateway.topic("events"));
        assertThat(brokerLog("Received PUBLISH from backlight:gw"))
                .isNotEmpty()
                .allMatch(line -> line.contains("q0, r0"));
        gateway.kill();
        client.await(gateway.topic("status"), "offline");
    }

    @Test
    void keepsToThePacketSizeTheReceiveMaximumAndTheKeepAlive() {
        start(
                "max_packet_size 1500",
                "max_inflight_messages 1",
                "max_keepalive 10",
                "listener " + port + " " + Sandbox.LOOPBACK);

        dimsAndReportsOnOneLink();

        ReceivedMessage info =
                client.await(gateway.topic("info"), "{'truncated':true,'displayCount':" + DISPLAYS + "}");
        assertThat(info.json().path("displays")).hasSize(DISPLAYS);
        gateway.awaitLog("refuses a message", gateway.topic("info"), "too large");
        broker.process().awaitLog("PINGREQ from backlight:gw");
        assertThat(brokerLog("backlight:gw 1 ")).as("subscriptions").hasSize(4);
    }

    @Test
    void aMessageOverALimitThatWasNotAnnouncedBlocksNoOther() {
        start("message_size_limit 1500", "listener " + port + " " + Sandbox.LOOPBACK);

        dimsAndReportsOnOneLink();

        client.await(gateway.topic("info"), "{'truncated':true,'displayCount':" + DISPLAYS + "}");
    }

    @Test
    void staysWithinTenSubscriptionsWithEverythingOn() {
        broker.configure("log_type all").start();
        client = TestClient.connect(broker.url(), "backlight/#");
        gateway.simulated("with.dot", "ISL97673")
                .configure("backlight.ambient-roof", "displays = with.dot", "topic = sensors/roof", "curve = 0:5, 9:30")
                .broker(broker.url(), "homeassistant = true", "remote.config = true", "remote.admin = true")
                .start();

        patiently()
                .until(() -> brokerLog("Received UNSUBSCRIBE from backlight:gw").size() >= 2);
        broker.process().awaitLog("backlight:gw 1 homeassistant/status");
        broker.process().awaitLog("backlight:gw 1 backlight/gw/config/");
        broker.process().awaitLog("backlight:gw 1 backlight/gw/admin/");
        broker.process().awaitLog("backlight:gw 1 sensors/roof");

        // One is left for the look at an earlier id's status.
        assertThat(brokerLog("backlight:gw 1 ")).hasSizeLessThanOrEqualTo(9);
    }

    @Test
    void switchingRemoteAdminLeavesNoSecondFilterForTheConfigTopics() {
        broker.configure("log_type all").start();
        client = TestClient.connect(broker.url(), "backlight/#");
        gateway.broker(broker.url(), "remote.config = true").start();
        broker.process().awaitLog("backlight:gw 1 backlight/gw/config/set");

        int mark = broker.process().mark();
        gateway.broker(broker.url(), "remote.config = true", "remote.admin = true");
        broker.process().awaitLog(mark, "backlight:gw backlight/gw/config/set");
        broker.process().awaitLog(mark, "backlight:gw 1 backlight/gw/config/+");

        mark = broker.process().mark();
        gateway.broker(broker.url(), "remote.config = true");
        broker.process().awaitLog(mark, "backlight:gw backlight/gw/config/+");
        broker.process().awaitLog(mark, "backlight:gw 1 backlight/gw/config/set");
    }

    @Test
    void theCapSpreadsABurstOfRepliesOverSeconds() {
        start("listener " + port + " " + Sandbox.LOOPBACK);
        long before = System.nanoTime();

        IntStream.range(0, 8).forEach(i -> client.publish("backlight/groups/all/set", "40"));
        client.await(0, "+/+/display/+/reply", 8 * DISPLAYS, each -> each.matches("{'ok':true}"));

        // A bound from below, which a slow machine cannot break.
        assertThat(Duration.ofNanos(System.nanoTime() - before)).isGreaterThan(Duration.ofSeconds(8 * DISPLAYS / CAP));
    }

    private void start(String... limits) {
        broker.configure("log_type all", String.join("\n", limits)).start();
        // Paho does not heed a Server Keep Alive, and would be dropped while it waits.
        client = new TestClient(broker.url(), "test", options -> options.setKeepAliveInterval(5))
                .subscribe("backlight/#");
        IntStream.range(0, DISPLAYS).forEach(i -> gateway.simulated("d" + i, "ISL97673"));
        gateway.broker("tcp://" + Sandbox.LOOPBACK + ":" + port, "keep.alive.s = 600", "publishes.per.s = " + CAP)
                .start();
        client.await(0, "+/+/display/+/availability", DISPLAYS, each -> each.matches("online"));
    }

    private void dimsAndReportsOnOneLink() {
        client.publish("backlight/groups/all/set", "40");
        client.await(0, "+/+/display/+/reply", DISPLAYS, each -> each.matches("{'ok':true}"));
        assertMatches(client.request(gateway.topic("sim/d0/set"), "{'open':[3]}"), "{'sim':{'light':0.4}}");
        client.await(gateway.topic("events"), "{'channel':3}");
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("lost the connection"));
    }

    private List<String> brokerLog(String part) {
        return broker.process().log().stream()
                .filter(line -> line.contains(part))
                .toList();
    }
}
