package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.FakeWallClock;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.Retained;
import io.backlight.itests.harness.server.TcpProxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What befalls the link between a gateway and Mosquitto. */
class LinkIT {

    @AutoClose
    private final Mosquitto broker = Mosquitto.started("max_topic_alias 10");

    @AutoClose
    private final TcpProxy proxy = new TcpProxy(broker.port());

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway =
            new GatewayProcess("gw").broker(proxy.url(), "reconnect.max.s = 1").simulated("lobby", "ISL97673");

    private final String set = gateway.topic("lobby", "set");
    private final String status = gateway.topic("status");

    @Test
    void startsWithNoBrokerAndPublishesAllAgainAfterOneHasLostItsData() {
        broker.stop();
        gateway.broker(broker.url(), "reconnect.max.s = 1").start().awaitLog("cannot connect", "Connection refused");

        for (int round = 1; round <= 2; round++) {
            broker.start();
            try (TestClient fresh = TestClient.connect(broker.url(), "backlight/#")) {
                fresh.await(status, "online");
                fresh.await(gateway.topic("info"), "{'displays':[{'name':'lobby'}]}");
                fresh.await(gateway.topic("lobby", "availability"), "online");
                fresh.await(gateway.topic("lobby", "state"), round == 1 ? "{'state':'OFF'}" : "{'brightness':1}");
                assertMatches(fresh.request(set, String.valueOf(round)), "{'ok':true}");
            }
            broker.kill();
        }
    }

    @Test
    void commandsWaitInTheSessionButRetainedAndExpiredOnesAreNotCarriedOut() {
        MqttMessage retained = TestClient.message("{\"id\":\"retained\",\"brightness\":90}");
        retained.setRetained(true);
        client.publish(set, retained);
        startOnline();
        gateway.kill();
        client.await(status, "offline");

        client.publish(set, "{\"id\":\"waited\",\"brightness\":20}");
        MqttMessage brief = TestClient.message("{\"id\":\"expired\",\"brightness\":70}");
        brief.getProperties().setMessageExpiryInterval(1L);
        client.publish(set, brief);
        brief = TestClient.message("twin");
        // Mosquitto drops a retained message as its last second begins, and a queued one as that second ends.
        brief.getProperties().setMessageExpiryInterval(2L);
        brief.setRetained(true);
        client.publish("twin", brief);
        patiently().until(() -> !Retained.at(broker).containsKey("twin"));
        gateway.start();

        client.await(gateway.topic("lobby", "reply"), "{'id':'waited','ok':true}");
        assertMatches(client.request(gateway.topic("lobby", "get"), ""), "{'state':{'brightness':20}}");
        assertThat(client.received(0, gateway.topic("lobby", "reply"))).hasSize(1);
    }

    @Test
    void aDeletedDisplayLeavesNoRetainedTopicsEvenIfTheGatewayWasDown() {
        gateway.simulated("hall", "ISL97635").simulated("attic", "ISL97674");
        startOnline();
        client.await(0, "+/+/display/+/availability", 3, each -> each.matches("online"));

        gateway.unconfigure("backlight.display-hall");
        client.await(gateway.topic("hall", "availability"), "");
        gateway.kill();
        gateway.unconfigure("backlight.display-attic");
        gateway.start();

        patiently()
                .untilAsserted(() -> assertThat(Retained.at(broker))
                        .containsOnlyKeys(
                                status,
                                gateway.topic("info"),
                                gateway.topic("lobby", "state"),
                                gateway.topic("lobby", "availability")));
    }

    @Test
    void threadsStayFlatOnABrokerThatAcceptsAndNeverAnswers() {
        proxy.set(TcpProxy.Mode.LOSE_ALL);
        gateway.broker(proxy.url(), "reconnect.max.s = 1", "connect.timeout.s = 1")
                .start();
        gateway.awaitLog("no answer within 1 s");

        patiently().until(() -> proxy.accepted() >= 5);

        // One attempt has a reader and a writer.
        patiently().untilAsserted(() -> assertThat(linkThreads()).hasSize(2));
        assertThat(gateway.process().log())
                .filteredOn(line -> line.contains("cannot connect"))
                .hasSize(1);
        proxy.set(TcpProxy.Mode.OPEN);
        client.await(status, "online");
    }

    @Test
    void anEventCutOffBeforeItsPubackComesAgainWithTopicAliasesOn() {
        gateway.configure("backlight.mqtt-side", "url = " + broker.url(), "root = side");
        startOnline();
        client.subscribe("side/gw/status").await("side/gw/status", "online");
        client.request(set, "40");
        client.request(gateway.topic("sim/lobby/set"), "{'open':[1]}");
        client.await(gateway.topic("events"), "{'seq':1}");
        // This follows that event's PUBACK through the proxy, which must not be the one to get lost.
        client.request(gateway.topic("lobby", "get"), "{}");

        proxy.set(TcpProxy.Mode.LOSE_ANSWERS);
        client.request("side/gw/sim/lobby/set", "{'open':[3]}");
        ReceivedMessage first = client.await(gateway.topic("events"), "{'channel':3}");
        int mark = client.mark();
        proxy.cut();
        proxy.set(TcpProxy.Mode.OPEN);

        assertThat(client.await(mark, gateway.topic("events"), "{'channel':3}").text())
                .isEqualTo(first.text());
        assertMatches(client.request(set, "60"), "{'ok':true}");
        gateway.awaitLog("lost the connection");
        assertThat(gateway.process().log())
                .filteredOn(line -> line.contains("lost the connection"))
                .hasSize(1);
    }

    @Test
    void twoGatewaysWithOneIdAreDiagnosed() {
        startOnline();
        try (GatewayProcess twin = new GatewayProcess("gw")
                .broker(broker.url(), "reconnect.max.s = 1")
                .start()) {
            gateway.awaitLog("another gateway seems to have the same id", "backlight.gateway.cfg");
            twin.awaitLog("another gateway seems to have the same id");
        }
    }

    @Test
    void theLinkAndTheOrderOfEventsOutlastAWallClockThatJumpsByYears() throws IOException {
        FakeWallClock clock = new FakeWallClock(gateway);
        broker.configure("log_type all").restart();
        gateway.broker(broker.url(), "keep.alive.s = 3").start();
        try (TestClient fresh = TestClient.connect(broker.url(), "backlight/#")) {
            fresh.await(status, "online");
            int seq = 0;
            for (int years : new int[] {10, -20}) {
                clock.shift(Duration.ofDays(365L * years));
                broker.process().awaitLog(broker.process().mark(), "PINGREQ from backlight:gw");
                assertMatches(fresh.request(set, "40"), "{'ok':true}");
                fresh.request(gateway.topic("sim/lobby/set"), "{'open':[" + ++seq + "]}");

                ReceivedMessage event =
                        fresh.await(gateway.topic("events"), "{'seq':" + seq + ",'channel':" + seq + "}");

                Instant stamp = Instant.parse(event.json().path("time").asText());
                assertThat(Math.round(Duration.between(Instant.now(), stamp).toDays() / 365.0))
                        .isEqualTo(years);
            }
            assertThat(fresh.received(0, status)).hasSize(1);
        }
    }

    private void startOnline() {
        gateway.start();
        client.await(status, "online");
    }

    private List<String> linkThreads() throws IOException {
        try (Stream<Path> tasks =
                Files.list(Path.of("/proc/" + gateway.process().handle().pid() + "/task"))) {
            return tasks.map(LinkIT::threadName)
                    .filter(name -> name.startsWith("backlight-read") || name.startsWith("backlight-write"))
                    .toList();
        }
    }

    private static String threadName(Path task) {
        try {
            return Files.readString(task.resolve("comm"));
        } catch (IOException ended) {
            return "";
        }
    }
}
