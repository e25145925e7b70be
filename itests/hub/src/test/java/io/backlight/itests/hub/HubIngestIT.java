package io.backlight.itests.hub;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.SyntheticFleet.event;
import static io.backlight.itests.harness.SyntheticFleet.state;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One packaged hub on Mosquitto. */
class HubIngestIT {
    @AutoClose
    private static final TestDatabases DATABASES = new TestDatabases();

    @AutoClose
    private final Mosquitto broker = Mosquitto.started("max_queued_messages 1000");

    @AutoClose
    private final SyntheticFleet fleet = new SyntheticFleet(broker.port());

    @ParameterizedTest
    @MethodSource(TestDatabases.KINDS)
    void readsAFleetKeepsEachEventOnceAcrossAKillAndRemembersWhatTheBrokerForgets(String kind) {
        fleet.announce(900);
        try (HubProcess hub = new HubProcess(broker.url(), "--db", DATABASES.empty(kind)).start()) {
            assertMatches(
                    hub.await("/api/summary", "{'complete':true}"), "{'gateways':900,'displays':3600,'faulty':36}");
            assertThat(hub.all("/api/displays?limit=1000")).hasSize(3600).doesNotHaveDuplicates();

            for (String unusable : List.of(
                    "{",
                    "[]",
                    event("other", "a", 9),
                    event("gw1", "\\u0000", 9),
                    event("gw1", "a".repeat(20_000), 9))) {
                fleet.send("gw1/events", unusable);
            }
            fleet.send("gw1/events", event("gw1", "a", 1).replace("channel-failed\"", "later\",\"new\":{\"x\":[1]}"))
                    .flush();
            hub.await("/api/events", "{'items':[{'seq':1,'type':'later','new':{'x':[1]}}],'next':null}");
            assertThat(hub.metric("backlight_messages_skipped_total{reason=\"malformed\"}"))
                    .isEqualTo(4);
            assertThat(hub.metric("backlight_messages_skipped_total{reason=\"oversized\"}"))
                    .isEqualTo(1);

            hub.kill();
            List.of(1, 2, 2, 5).forEach(seq -> fleet.send("gw1/events", event("gw1", "a", seq)));
            fleet.retain("gw00001/status", "offline").flush();
            hub.start().await("/api/events", "{'items':[{'seq':5},{'seq':2},{'seq':1}]}");
            hub.await("/api/gaps", "{'items':[{'gateway':'gw1','from':3,'to':4}]}");
            hub.await("/api/summary", "{'complete':true,'missingEvents':2,'gatewaysByStatus':{'offline':1}}");

            broker.stop();
            hub.awaitHealth(503);
            assertMatches(hub.get("/api/summary"), "{'complete':false,'coverage':'disconnected'}");
            broker.start();
            try (SyntheticFleet returned = new SyntheticFleet(broker.port())) {
                returned.announce(1);
            }
            hub.await(
                    "/api/summary",
                    "{'complete':true,'displays':3600,'faulty':36,'gatewaysByStatus':{'online':1,'forgotten':899}}");
            assertThat(hub.process().stop()).isEqualTo(143);
        }
    }

    @Test
    void followsARealGatewayFromItsFirstStartToTheDeletionOfADisplay() {
        try (HubProcess hub = new HubProcess(broker.url()).start();
                TestClient client = TestClient.connect(broker.url());
                GatewayProcess gateway = new GatewayProcess("station")
                        .broker(broker.url())
                        .simulated("lobby", "ISL97673")
                        .simulated("gate", "ISL97635")) {
            hub.await("/api/summary", "{'gateways':0,'complete':false,'coverage':'nothing-found'}");
            gateway.start();
            hub.await("/api/summary", "{'gateways':1,'displays':2,'faulty':0,'complete':true}");
            client.insist(gateway.topic("lobby", "set"), "40");
            client.insist(gateway.topic("sim/lobby/set"), "{'open':[3]}");
            hub.await("/api/displays?faulty=true", "{'items':[{'gateway':'station','display':'lobby'}]}");
            hub.await("/api/events?display=lobby", "{'items':[{'type':'channel-failed','channel':3}]}");
            var levels = hub.all("/api/displays/station/lobby/history?since=1h");
            assertMatches(levels.get(levels.size() - 1), "{'state':'ON','brightness':40,'failedChannels':[3]}");

            gateway.unconfigure("backlight.display-gate");
            hub.await("/api/summary", "{'displays':1,'complete':true}");
            gateway.kill();
            hub.await("/api/displays", "{'items':[{'status':'offline','faulty':true}]}");
        }
    }

    @Test
    void theLastDisplaysOfAGatewayGoThoughTheyWereDeletedWhileTheHubWasAway() {
        fleet.announce(1);
        try (HubProcess hub = new HubProcess(broker.url()).start()) {
            hub.await("/api/summary", "{'complete':true,'displays':4}");
            hub.kill();
            fleet.retain("gw00000/info", SyntheticFleet.info("gw00000", List.of()));
            for (String display : SyntheticFleet.DISPLAYS) {
                fleet.retain("gw00000/display/" + display + "/availability", "")
                        .retain("gw00000/display/" + display + "/state", "");
            }
            fleet.flush();
            assertMatches(hub.start().await("/api/summary", "{'complete':true}"), "{'gateways':1,'displays':0}");
        }
    }

    @Test
    void aGatewayWhoseClockWasSetBackIsStillFollowedAndAReplayedStateIsNot() {
        fleet.announce(1);
        try (HubProcess hub = new HubProcess(broker.url()).start()) {
            hub.await("/api/summary", "{'complete':true}");
            Instant past = Instant.now().minus(Duration.ofDays(900));
            fleet.send("gw00000/display/gate/state", state(11, false, past))
                    .retain("gw00000/display/lobby/state", state(22, true, past))
                    .flush();
            hub.await("/api/displays?q=lobby", "{'items':[{'state':{'brightness':22}}]}");
            assertMatches(hub.get("/api/displays?q=gate"), "{'items':[{'state':{'brightness':60}}]}");
        }
    }

    @Test
    void theMetricsNameAThousandThoughTheyFillSeveralPages() {
        String padding = "{\"padding\":\"" + "x".repeat(2000) + "\",";
        for (int number = 0; number < 1001; number++) {
            String id = SyntheticFleet.gateway(number);
            fleet.retain(id + "/status", "offline")
                    .retain(
                            id + "/info",
                            padding + SyntheticFleet.info(id, List.of("gate")).substring(1))
                    .retain(id + "/display/gate/availability", "online")
                    .retain(
                            id + "/display/gate/state",
                            padding + state(1, true, Instant.now()).substring(1));
        }
        fleet.flush();
        try (HubProcess hub = new HubProcess(broker.url()).start()) {
            hub.await("/api/summary", "{'complete':true,'faulty':1001}");
            assertThat(hub.metric("backlight_display_fault{")).isEqualTo(1000);
            assertThat(hub.metric("backlight_gateway_offline{")).isEqualTo(1000);
        }
    }

    @Test
    void retainedStatesThatWouldFillItsMemoryAreCountedAndSkipped() {
        fleet.announce(1);
        String huge = "x".repeat(4 << 20);
        for (int number = 0; number < 70; number++) {
            fleet.retain("gw00000/display/huge" + number + "/state", huge);
        }
        fleet.retain("gw00000/display/gate/state", "{").flush();
        // The broker's answers queue behind all of that.
        try (HubProcess hub = new HubProcess(broker.url(), "--timeout", "50").start()) {
            hub.await("/api/summary", "{'displays':4,'complete':false,'coverage':'unread'}");
            assertThat(hub.metric("backlight_messages_skipped_total{reason=\"oversized\"}"))
                    .isGreaterThanOrEqualTo(70);
            assertThat(hub.metric("backlight_messages_skipped_total{reason=\"malformed\"}"))
                    .isPositive();
        }
    }

    @Test
    void statesThatTheBrokerWithholdsMakeItIncomplete() {
        String acl = Sandbox.write(
                        broker.folder().resolve("acl"),
                        "topic write backlight/#",
                        "topic read backlight/+/status",
                        "topic read backlight/+/info")
                .toString();
        broker.configure("acl_file " + acl).restart();
        try (SyntheticFleet hidden = new SyntheticFleet(broker.port()).announce(25);
                HubProcess hub = new HubProcess(broker.url()).start()) {
            assertThat(hub.await("/api/summary", "{'displays':100,'complete':false,'coverage':'unread'}")
                            .path("reason")
                            .asText())
                    .contains("25 gateways", "may read");
        }
    }

    @Test
    void aListOfGatewaysThatTheBrokerCutIsCalledIncomplete() {
        // Mosquitto sends as many as the client's Receive Maximum, and queues 1,000 more.
        for (int number = 0; number < 11_500; number++) {
            String id = SyntheticFleet.gateway(number);
            fleet.retain(id + "/status", "online").retain(id + "/info", "{\"displays\":[],\"displayCount\":0}");
        }
        fleet.flush();
        try (HubProcess hub = new HubProcess(broker.url()).start()) {
            var summary = Wait.patiently()
                    .until(
                            () -> hub.get("/api/summary"),
                            now -> !now.path("coverage").asText().equals("reading"));
            assertMatches(summary, "{'complete':false,'coverage':'list-cut'}");
            assertThat(summary.path("reason").asText()).contains("max_queued_messages");
        }
    }
}
