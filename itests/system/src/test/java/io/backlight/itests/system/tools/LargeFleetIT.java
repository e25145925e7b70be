package io.backlight.itests.system.tools;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.PostgreSql;
import io.backlight.itests.harness.server.RabbitMq;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/** The page and the command line show the whole fleet, or say that they do not. */
class LargeFleetIT {
    private static final String COMPLETE = "#totals[data-coverage=complete]";
    private static final String ROLL_CALL = "backlight/groups/@roll-call/set";

    private final int webPort = Sandbox.freePort();
    private final String address = "ws://" + Sandbox.LOOPBACK + ":" + webPort + "/ws";
    private final String listener =
            "listener " + webPort + " " + Sandbox.LOOPBACK + "\nprotocol websockets\nsocket_domain ipv4";

    @AutoClose
    private final Browser page = new Browser();

    @AfterEach
    void thePageRaisedNoError() {
        assertThat(page.errors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"900, 1000, '3,600'", "2500, 20000, '10,000'"})
    void bothShowEveryFault(int gateways, int queueLimit, String displays) {
        int faults = gateways / SyntheticFleet.FAULT_PERIOD;
        try (Mosquitto broker = Mosquitto.started(listener, "max_queued_messages " + queueLimit);
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(gateways)) {
            List<String> lines = run(0, broker.url(), "list").lines().toList();
            assertThat(lines).hasSize(1 + 4 * gateways);
            assertThat(lines.subList(1, 1 + faults)).allMatch(line -> line.contains("channel-failed (3)"));

            page.open("broker=" + address);
            page.awaitText(COMPLETE, displays + " displays", faults + " with faults");
            page.awaitText("#displays li:first-child", "gw00024", "String 3 failed");
            assertThat((Long) page.evaluate("document.querySelectorAll('#displays li, #gateways li').length"))
                    .isLessThan(100);

            String last = SyntheticFleet.gateway(gateways - 1) + "/platform";
            page.find(".card").sendKeys(Keys.END);
            page.find(".card[data-key='" + last + "']:focus");
            page.find("#search").sendKeys("gw00500/ lob");
            page.awaitCount(".card", 1);
        }
    }

    @Test
    void thePageSaysSoWhenTheBrokerCutsTheListOfGateways() {
        try (Mosquitto broker = Mosquitto.started(listener, "max_queued_messages 1000");
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(1100)) {
            page.open("broker=" + address);
            page.awaitText("#banner", "incomplete", "max_queued_messages");
            page.awaitText("#totals", "incomplete");
        }
    }

    @Test
    void theCommandLineSaysSoTooAndStillCommandsAGroup() {
        try (Mosquitto broker = Mosquitto.started("max_queued_messages 1000");
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(1);
                TestClient watcher = TestClient.connect(broker.url(), "backlight/groups/+/set")) {
            // Over TCP, Mosquitto sends as many as the client's Receive Maximum, and queues 1,000 more.
            for (int number = 1; number < 11_100; number++) {
                String id = SyntheticFleet.gateway(number);
                fleet.retain(id + "/status", "online").retain(id + "/info", "{\"displays\":[]}");
            }
            fleet.flush();
            assertThat(run(3, broker.url(), "list --json")).contains("incomplete", "max_queued_messages");
            assertThat(run(3, broker.url(), "set unseen 20 --group --timeout 5"))
                    .contains("was sent", "incomplete");
            watcher.await("backlight/groups/unseen/set", "{'brightness':'20'}");
        }
    }

    @Test
    void watchOpensWithEveryStateAndSaysWhatItCouldNotRead() {
        try (Mosquitto broker = Mosquitto.started("max_queued_messages 1000");
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(1500)) {
            fleet.retain("mute/status", "online").flush();

            // Nine topics to a gateway: more than the 11,000 that this broker gives at once.
            List<String> lines =
                    run(3, broker.url(), "watch --states --count 13501").lines().toList();

            assertThat(lines.stream().filter(line -> line.contains("channel-failed (3)")))
                    .hasSize(60);
            assertThat(lines).anyMatch(line -> line.contains("incomplete: the gateway mute could not be read"));
        }
    }

    @Test
    void thoseWhoStaySilentAreSummedUpAndAGroupIsNoDisplay() {
        try (Mosquitto broker = Mosquitto.started();
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(100)) {
            fleet.retain("gw00000/status", "offline").flush();
            assertThat(run(3, broker.url(), "set all 20 --group --timeout 5"))
                    .contains("gw00001/gate", "and 395 more", "396 on 99 online gateways, 4 on 1 offline gateway")
                    .hasSizeLessThan(250);
            assertThat(run(1, broker.url(), "set all 20")).contains("--group");
            assertThat(run(1, broker.url(), "set indoor 20")).contains("--group");
            assertThat(run(1, broker.url(), "set nobody 20 --group")).contains("nothing was sent");
        }
    }

    @Test
    void aGroupIsNotCalledEmptyWhileAnOfflineGatewaysInfoIsMissing() {
        try (Mosquitto broker = Mosquitto.started();
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(2);
                TestClient watcher = TestClient.connect(broker.url(), "backlight/groups/+/set")) {
            fleet.retain("gw00001/status", "offline").retain("gw00001/info", "").flush();

            assertThat(run(3, broker.url(), "set unseen 20 --group --timeout 5"))
                    .contains("was sent", "a gateway that is offline");
            watcher.await("backlight/groups/unseen/set", "{'brightness':'20'}");
        }
    }

    @Test
    void thePageAsksAgainForWhatWasDroppedOfAnOfflineGateway() {
        try (Mosquitto broker = Mosquitto.started(listener);
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(25)) {
            fleet.retain("gw00024/status", "offline").flush();
            page.open("");
            // As a full queue would, this costs the first reading the states of the one gateway that has a fault.
            page.evaluate("""
                    (() => {
                      const { subscribe } = MqttLink.prototype;
                      MqttLink.prototype.subscribe = async function (filters, retained) {
                        const dropped = filters.filter(filter => filter.endsWith('gw00024/display/+/state'));
                        window.drops = (window.drops ?? 0) + dropped.length;
                        await subscribe.call(this, filters.filter(filter => !dropped.includes(filter)), retained);
                        return filters.map(() => 0);
                      };
                    })()""");
            page.find("[name=broker]").sendKeys(address, Keys.ENTER);

            page.awaitText(COMPLETE, "100 displays", "1 with faults");
            assertThat(page.evaluate("window.drops")).isEqualTo(1L);
        }
    }

    @Test
    void thePageKeepsToQos0AndToTenSubscriptions() {
        try (Mosquitto broker = Mosquitto.started(listener, "max_qos 0");
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(25);
                TestClient watcher = TestClient.connect(broker.url(), "backlight/groups/+/set")) {
            page.open("");
            // No broker at hand has such a limit, so the refusals are made here, as EMQX words them.
            page.evaluate("""
                    (() => {
                      const held = new Set(), { subscribe, unsubscribe } = MqttLink.prototype;
                      MqttLink.prototype.subscribe = async function (filters, retained) {
                        const granted = filters.filter(filter => held.has(filter) || (held.size < 10 && held.add(filter)));
                        await subscribe.call(this, granted, retained);
                        return filters.map(filter => granted.includes(filter) ? 0 : 0x97);
                      };
                      MqttLink.prototype.unsubscribe = function (filters) {
                        for (const filter of filters) held.delete(filter);
                        return unsubscribe.call(this, filters);
                      };
                    })()""");
            page.find("[name=broker]").sendKeys(address, Keys.ENTER);
            page.awaitText(COMPLETE, "100 displays", "1 with faults");
            page.click("#group-set");
            watcher.await("backlight/groups/all/set", "{'brightness':50}");
        }
    }

    @Test
    void onRabbitMqAllThreeCallTheRollAndSayWhatTheyCannotSee() {
        try (RabbitMq broker = RabbitMq.startedWithWebSocket(webPort);
                TestClient client = TestClient.connect(broker.url(), "backlight/#");
                GatewayProcess gateway = new GatewayProcess("station")
                        .broker(broker.url())
                        .simulated("lobby", "ISL97673", "power.on = on")
                        .start();
                // With PostgreSQL it would share its subscriptions, were it not told that RabbitMQ cannot.
                PostgreSql server = new PostgreSql(15);
                HubProcess hub = new HubProcess(broker.url(), "--db", server.newDatabase())) {
            client.await(gateway.topic("info"), "{'displays':[{}]}");
            client.await(gateway.topic("lobby", "availability"), "online");

            assertThat(run(0, broker.url(), "list"))
                    .containsPattern("station/lobby .* online +ON +100%")
                    .contains("offline cannot be seen");
            assertThat(run(0, broker.url(), "set all 20 --group")).containsPattern("station/lobby +ON +20%");

            page.open("broker=" + address);
            page.awaitText(".card.ok", "lobby", "20 %");
            page.awaitText("#notice", "offline cannot be seen");

            hub.start().await("/api/summary", "{'displays':1,'complete':false,'coverage':'online-only'}");
            hub.kill();
            client.insist(gateway.topic("sim/lobby/set"), "{'open':[3]}");
            client.await(gateway.topic("events"), "{'channel':3}");
            hub.start().await("/api/events", "{'items':[{'channel':3}]}");
            page.awaitText("#totals", "1 with faults");

            hub.kill();
            aGatewayThatDiesAfterItsAnswerIsOffline(broker.url());
        }
    }

    /** Each step is repeated if the answer came too late for the call. */
    private void aGatewayThatDiesAfterItsAnswerIsOffline(String url) {
        try (PlayedGateway dying = new PlayedGateway(url, "dying")) {
            dying.retain("info", "{'displays':[{'name':'gate'}]}")
                    .retain("display/gate/availability", "online")
                    .retain("display/gate/state", "{'state':'ON','brightness':50}");

            // The page hears the will, and the broker does not keep it.
            assertThat(cardAfterRollCall(dying, () -> dying.send("status", "offline")))
                    .contains("Stale: gateway offline");

            // The will is only in the broker's store.
            dying.retain("status", "offline");
            assertThat(cardAfterRollCall(dying, () -> {})).contains("Stale: gateway offline");
            assertThat(patiently().until(() -> listAfterRollCall(dying, url), list -> list.contains("dying/gate")))
                    .containsPattern("dying/gate .*stale: gateway offline");
        }
    }

    private String cardAfterRollCall(PlayedGateway gateway, Runnable afterAnswer) {
        return patiently()
                .until(
                        () -> {
                            page.visit("about:blank");
                            int mark = gateway.mark();
                            page.open("broker=" + address);
                            gateway.answer(gateway.await(mark, ROLL_CALL, "{}"), "{}");
                            afterAnswer.run();
                            page.find("#totals[data-coverage]:not([data-coverage=reading])");
                            return (String) page.evaluate(
                                    "document.querySelector('[data-key=\"dying/gate\"]')?.textContent ?? ''");
                        },
                        card -> !card.isEmpty());
    }

    private static String listAfterRollCall(PlayedGateway gateway, String url) {
        int mark = gateway.mark();
        try (Child list = new Child("list", BacklightCommand.of(url, "list"))) {
            gateway.answer(gateway.await(mark, ROLL_CALL, "{}"), "{}");
            list.awaitExit();
            return String.join("\n", list.log());
        }
    }

    private static String run(int status, String url, String arguments) {
        Child.Result result = Child.run(BacklightCommand.of(url, arguments));
        assertThat(result.status()).as(arguments).isEqualTo(status);
        return result.output();
    }
}
