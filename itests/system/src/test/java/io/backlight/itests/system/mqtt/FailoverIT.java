package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.Retained;
import io.backlight.itests.harness.server.TcpProxy;
import java.nio.file.Files;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A bridge with two urls: of two brokers, and of two ways to one. */
class FailoverIT {
    private static final String STATUS = "backlight/gw/status";

    @AutoClose
    private final Mosquitto first = new Mosquitto();

    @AutoClose
    private final Mosquitto second = new Mosquitto();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    @AutoClose
    private final TcpProxy wayToFirst = new TcpProxy(first.port());

    @Test
    void noEventIsLostAndTheBrokerThatCrashedIsPutRightEachTimeItReturns() {
        first.configure("persistence true").start();
        second.start();
        gateway.broker(wayToFirst.url() + ", " + second.url(), "reconnect.max.s = 1");
        try (TestClient atFirst = TestClient.connect(first.url(), "backlight/#");
                TestClient atSecond = TestClient.connect(second.url(), "backlight/#")) {
            gateway.start();
            atFirst.await(gateway.topic("lobby", "availability"), "online");
            atFirst.insist(gateway.topic("lobby", "set"), "80");
            first.process().signal("USR1");
            Wait.patiently().until(() -> Files.exists(first.folder().resolve("mosquitto.db")));
            wayToFirst.set(TcpProxy.Mode.LOSE_SENT);
            atFirst.publish(gateway.topic("sim/lobby/set"), "{\"open\":[1]}");
            gateway.awaitLog("lobby", "channel-failed");
            assertThat(atSecond.received(0, "#")).isEmpty();

            first.kill();
            wayToFirst.cut();

            atSecond.await(gateway.topic("events"), "{'seq':1,'type':'channel-failed','channel':1}");
            assertMatches(atSecond.request(gateway.topic("lobby", "set"), "40"), "{'ok':true}");
        }
        bringFirstBackSayingOnline();
        first.kill();
        bringFirstBackSayingOnline();
        assertThat(Retained.at(second)).containsEntry(STATUS, "online");

        gateway.stop();
        gateway.start();
        assertThat(gateway.awaitLog("main: connected to")).contains(":" + second.port());

        first.kill();
        gateway.kill();
        gateway.broker(second.url() + ", " + wayToFirst.url(), "reconnect.max.s = 1")
                .start();
        bringFirstBackSayingOnline();

        second.kill();
        Wait.patiently().untilAsserted(() -> assertThat(Retained.at(first)).containsEntry(STATUS, "online"));
    }

    @Test
    void aSecondWayToTheSameBrokerIsNotToldOffline() {
        first.start();
        gateway.broker(wayToFirst.url() + ", " + first.url(), "reconnect.max.s = 1");
        try (TestClient client = TestClient.connect(first.url(), STATUS)) {
            int mark = leaveTheFirstWay(client);

            gateway.awaitLog("shares its topics");
            client.await(mark, STATUS, any -> true);

            assertThat(client.received(mark, STATUS)).map(ReceivedMessage::text).containsOnly("online");
        }
    }

    @Test
    void aBrokerThatTakesOneConnectionForEachLoginIsLeftInPeace() {
        first.configure("use_username_as_clientid true").start();
        gateway.broker(wayToFirst.url() + ", " + first.url(), "reconnect.max.s = 1", "username = gw");
        try (TestClient client = new TestClient(first.url(), "watcher", options -> options.setUserName("watcher"))) {
            client.subscribe(STATUS);
            leaveTheFirstWay(client);

            gateway.awaitLog("taken for the same broker");

            client.subscribe(gateway.topic("lobby", "state"));
            Wait.patiently().until(() -> {
                client.publish(gateway.topic("lobby", "set"), "40");
                return client.received(0, gateway.topic("lobby", "state")).stream()
                        .anyMatch(state -> state.matches("{'brightness':40}"));
            });
            assertThat(client.received(0, STATUS))
                    .last()
                    .extracting(ReceivedMessage::text)
                    .isEqualTo("online");
            assertThat(gateway.process().log())
                    .filteredOn(line -> line.contains("taken for the same"))
                    .hasSize(1);
        }
    }

    @Test
    void theHubStaysWithTheBrokerThatItWentTo() {
        first.start();
        second.start();
        gateway.broker(wayToFirst.url() + ", " + second.url(), "reconnect.max.s = 1")
                .start();
        try (TcpProxy hubsWay = new TcpProxy(second.port());
                HubProcess hub = new HubProcess(first.url() + "," + hubsWay.url()).start()) {
            hub.await("/api/summary", "{'displays':1,'complete':true}");
            hub.process().awaitLog("listening to", "/events");
            int mark = hub.process().mark();
            first.kill();
            hub.process().awaitLog(mark, "listening to", "/events");
            hub.await("/api/summary", "{'displays':1,'complete':true}");
            first.start();
            mark = hub.process().mark();

            hubsWay.cut();

            hub.process().awaitLog(mark, "listening to", "/events");
            hub.await("/api/summary", "{'displays':1,'complete':true}");
            assertThat(first.process().log())
                    .noneMatch(line -> line.contains("New client") && !line.contains("as backlight:gw"));
        }
    }

    /** Gives the client's mark from just before that way opens again. */
    private int leaveTheFirstWay(TestClient client) {
        gateway.start();
        client.await(STATUS, "online");
        wayToFirst.set(TcpProxy.Mode.REFUSE);
        wayToFirst.cut();
        // There is no will between the two if the new link takes the session before the broker sees the old one end.
        client.await(0, STATUS, 2, status -> status.matches("online"));
        int mark = client.mark();
        wayToFirst.set(TcpProxy.Mode.OPEN);
        return mark;
    }

    private void bringFirstBackSayingOnline() {
        wayToFirst.set(TcpProxy.Mode.REFUSE);
        wayToFirst.cut();
        first.start();
        assertThat(Retained.at(first)).containsEntry(STATUS, "online");
        wayToFirst.set(TcpProxy.Mode.OPEN);
        Wait.patiently().untilAsserted(() -> assertThat(Retained.at(first)).containsEntry(STATUS, "offline"));
    }
}
