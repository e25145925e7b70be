package io.backlight.itests.system.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The dashboard as the hub serves it, in Chromium. */
class HubDashboardIT {
    private final int webPort = Sandbox.freePort();
    private final String listener =
            "listener " + webPort + " " + Sandbox.LOOPBACK + "\nprotocol websockets\nsocket_domain ipv4";

    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    @AutoClose
    private final Browser page = new Browser();

    @Test
    void showsWhatHappenedBeforeItWasOpenedWithNoBrokerOfItsOwn() {
        broker.start();
        try (SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(300);
                HubProcess hub = new HubProcess(broker.url()).start()) {
            String markup = "<img src=x onerror=alert(1)>";
            for (int hours = 1; hours < 9; hours++) {
                Instant then = Instant.now().minus(Duration.ofHours(hours * 4L - 1));
                fleet.send("gw00024/display/lobby/state", SyntheticFleet.state(10 * hours, hours == 2, then));
            }
            for (int index = 0; index < 150; index++) {
                fleet.sendEvent(30, index);
            }
            fleet.send(
                            "gw00007/events",
                            SyntheticFleet.event("gw00007", "next", 9).replace("major", markup))
                    .flush();
            hub.await("/api/summary", "{'complete':true,'gaps':1}");

            page.visit(hub.url());
            page.awaitText("#totals[data-coverage=complete]", "300 gateways", "1,200 displays", "12 with faults");
            page.click(".card");
            page.find("#history-plot[aria-label='Brightness from 10 to 70 %, with faults'] canvas");
            assertThat(page.find("#power").isEnabled()).isFalse();
            page.awaitText("#gaps", "gw00007 6 to 8");
            page.awaitText("#events li:first-child", markup);
            page.saveScreenshot("hub");
            page.click("#range option[value='168']");
            page.find("#history-plot[aria-label='Brightness from 10 to 80 %, with faults']");

            page.click("#events .more button");
            page.awaitCount("#events li", 151);
            page.find("#event-filters [name=gateway]").sendKeys("gw00003");
            page.find("#event-filters [name=display]").sendKeys("kiosk");
            page.awaitCount("#events li", 2);
            String file = page.find("#csv").getDomProperty("href");
            assertThat(hub.text(file.substring(hub.url().length())).lines()).hasSize(3);

            fleet.retain("gw00299/display/gate/state", SyntheticFleet.state(1, true, Instant.now()))
                    .retain("gw00000/info", "{\"displays\":[]}");
            SyntheticFleet.DISPLAYS.forEach(name -> fleet.retain("gw00000/display/" + name + "/availability", ""));
            fleet.flush();
            page.awaitText("#totals", "1,196 displays", "13 with faults");
            fleet.retain(
                            "gw00000/info",
                            "{\"displays\":[],\"version\":\"0.1.0\",\"update\":{\"name\":\"site\",\"version\":\"2.0.0\"}}")
                    .flush();
            page.awaitText("#versions", "299 on 0.1.0", "1 on 0.1.0 + site 2.0.0");
            hub.await("/api/versions", "{'items':[{'gateways':299},{'update':'site 2.0.0','examples':['gw00000']}]}");
            assertThat(hub.metric("backlight_gateway_versions")).isEqualTo(300);
            for (int number = 1; number <= 3; number++) {
                String info = "{'displays':[],'version':'0.1.0','bundles':[{'name':'driver','version':'1.%d'}]}";
                fleet.retain(
                        "gw0000" + number + "/info",
                        Jsons.json(info.formatted(number / 3)).toString());
            }
            fleet.flush();
            page.awaitText("#versions", "298 on 0.1.0", "1 on 0.1.0 with other bundles");
            assertThat(page.errors()).isEmpty();

            broker.stop();
            page.awaitText("#banner", "incomplete", "mqtt://");
            hub.kill();
            page.awaitText("#banner", "The hub cannot be read", "stale");
            page.awaitCount(".card:not(.old)", 0);
        }
    }

    @Test
    void commandsGoThroughTheBrokerUnderTheUsersOwnLogin() {
        Path passwords = Sandbox.write(
                broker.folder().resolve("passwd"), "operator:operators", "viewer:viewers", "station:stations");
        Child.run("mosquitto_passwd", "-U", passwords.toString());
        Path acl = HubProcess.home().resolve("config/mosquitto/backlight.acl");
        broker.configure(listener, "allow_anonymous false", "password_file " + passwords, "acl_file " + acl)
                .start();
        Path password = Sandbox.write(broker.folder().resolve("viewer"), "viewers");
        try (GatewayProcess gateway = new GatewayProcess("station")
                        .broker(broker.url(), "username = station", "password = stations")
                        .simulated("lobby", "ISL97673", "power.on = on")
                        .start();
                HubProcess hub = new HubProcess(
                                broker.url(),
                                "--username=viewer",
                                "--password-file=" + password,
                                "--websocket-url=ws://" + Sandbox.LOOPBACK + ":" + webPort)
                        .start()) {
            page.visit(hub.url() + "#broker=" + otherAddress());
            assertThat(brokerInTheForm()).isEqualTo("ws://" + Sandbox.LOOPBACK + ":" + webPort);
            page.click(".card.ok");
            page.awaitText("#link", "Connect to send commands");
            page.click("#link");
            page.find("[name=username]").sendKeys("operator");
            page.find("[name=password]").sendKeys("operators", Keys.ENTER);
            page.click("#break:enabled");

            page.awaitText("#detail-condition", "String 0 failed");
            page.awaitText("#events li:first-child", "station/lobby", "String 0 failed");
            page.click("#power");
            page.find("#history-plot[aria-label='Brightness from 0 to 100 %, with faults']");
            assertThat(page.errors()).isEmpty();
        }
    }

    @Test
    void theUsersOwnChoiceOfBrokerIsRememberedAndGivesOnlyPlans() {
        broker.configure(listener).start();
        String address = "ws://" + Sandbox.LOOPBACK + ":" + webPort;
        try (Mosquitto hubsBroker = Mosquitto.started();
                SyntheticFleet fleet = new SyntheticFleet(hubsBroker.port()).announce(1);
                HubProcess hub = new HubProcess(hubsBroker.url()).start();
                PlayedGateway other = new PlayedGateway(broker.url(), "gw00000")) {
            other.retain("display/gate/state", "{'state':'ON','brightness':7}").retain("display/gate/plan", """
                            {'schedule':'own','zone':'UTC','date':'2027-06-21','changes':[],'points':[],
                             'start':'2027-06-21T00:00:00Z','end':'2027-06-22T00:00:00Z'}""");
            hub.await("/api/summary", "{'complete':true,'displays':4}");
            page.visit(hub.url());
            // A broker that sends more than it was asked for.
            page.evaluate("""
                    (() => {
                      const { subscribe } = MqttLink.prototype, { take } = Fleet.prototype;
                      MqttLink.prototype.subscribe = function (filters, retained) {
                        const more = filters.filter(filter => filter.endsWith('/plan')).map(plan => plan.replace(/plan$/, 'state'));
                        return subscribe.call(this, [...more, ...filters], retained);
                      };
                      window.taken = new Set();
                      Fleet.prototype.take = function (levels, text) {
                        taken.add(levels.at(-1));
                        take.call(this, levels, text);
                      };
                    })()""");
            page.click("#link");
            page.find("[name=broker]").sendKeys(address, Keys.ENTER);
            page.click(".card[data-key='gw00000/gate']");
            page.awaitText("#plan-about", "Schedule own");
            assertThat(page.evaluate("[...taken].join()")).isEqualTo("plan");

            page.visit("about:blank");
            page.visit(hub.url() + "#broker=" + otherAddress());
            assertThat(brokerInTheForm()).isEqualTo(address);
        }
    }

    /** A port of this test's own, on which nothing listens. */
    private static String otherAddress() {
        return "ws://" + Sandbox.LOOPBACK + ":" + Sandbox.freePort();
    }

    private Object brokerInTheForm() {
        return page.evaluate("document.querySelector('[name=broker]').value");
    }
}
