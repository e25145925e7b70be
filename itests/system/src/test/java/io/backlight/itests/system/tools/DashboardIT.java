package io.backlight.itests.system.tools;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The dashboard in Chromium, on Mosquitto's WebSocket listener. Screenshots go to {@code target/screenshots}. */
class DashboardIT {
    private static final String LOBBY = ".card[data-key='station/lobby']";

    private final int webPort = Sandbox.freePort();
    private final String address = "ws://" + Sandbox.LOOPBACK + ":" + webPort + "/mqtt";
    private final String listener =
            "listener " + webPort + " " + Sandbox.LOOPBACK + "\nprotocol websockets\nsocket_domain ipv4";

    @AutoClose
    private final Mosquitto broker = Mosquitto.started(listener, "max_queued_messages 1000");

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url());

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("station")
            .broker(broker.url(), "reconnect.max.s = 1")
            .simulated("gate", "ISL97635A", "power.on = on")
            .simulated("kiosk", "ISL97674", "power.on = on", "groups = indoor")
            .simulated("lobby", "ISL97673", "power.on = on", "groups = indoor", "rset.ohms = 20.1k")
            .simulated("platform", "ISL97635", "power.on = on");

    @AutoClose
    private final Browser page = new Browser();

    @AfterEach
    void thePageRaisedNoError() {
        assertThat(page.errors()).isEmpty();
    }

    @Test
    void dimsSwitchesBreaksAndMendsADisplay() {
        showGateway();
        page.click(LOBBY);
        setLevel("40");
        page.awaitText(LOBBY, "40 %");
        page.click("#strings button:nth-child(6)");
        page.awaitCount("#strings .lit", 5);
        assertChip("lobby", "{'light':0.4,'lit':[0,1,2,3,4]}");

        page.find("#victim").sendKeys("3");
        page.click("#break");
        page.awaitText("#displays li:first-child", "lobby", "String 3 failed");
        page.awaitText("#events li:first-child", "station/lobby", "String 3 failed");
        page.find("#strings .failed:nth-child(4)");
        page.find("#plot[aria-label='Brightness from 40 to 100 %, with faults']");
        page.saveScreenshot("fault");

        setLevel("140");
        page.awaitText("#answer", "Refused: brightness is 140");

        page.click("#mend");
        page.awaitText("#detail-condition", "No faults");
        page.awaitText("#events li:first-child", "cleared");
        page.click("#power");
        page.awaitText(LOBBY, "Off");
        assertChip("lobby", "{'light':0}");
    }

    @Test
    void dimsAGroupAndWorksByKeyboardOnAPhone() {
        page.resize(375, 700, true);
        showGateway();
        page.find("#group").sendKeys("indoor");
        page.click("#group-set");
        page.awaitText("#group-answer", "Done on 2 of 2 displays");
        assertChip("kiosk", "{'registers':{'0x00':128}}");
        assertChip("gate", "{'light':1}");

        page.press("/");
        page.press("97674", Keys.ENTER);
        page.awaitText("#detail-name", "kiosk");
        // A state follows its reply, and until then the slider is at its end already.
        WebElement slider = page.find("#brightness");
        patiently().until(() -> "50".equals(slider.getDomProperty("value")));
        slider.sendKeys(Keys.END);
        page.awaitText("#answer", "Done");
        assertChip("kiosk", "{'light':1}");
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375L);
        page.saveScreenshot("phone");

        page.press(Keys.ESCAPE);
        page.find(".card[data-key='station/kiosk']:focus");
    }

    @Test
    void saysWhenAGatewayOrTheBrokerIsGoneAndRecovers() {
        showGateway();
        page.click(LOBBY);

        broker.stop();
        page.awaitText("#banner", "No connection to " + address, "stale");
        page.awaitCount(".card.old", 4);
        broker.start();
        try (TestClient fresh = TestClient.connect(broker.url(), gateway.topic("#"))) {
            fresh.await(0, gateway.topic("+", "availability"), 4, each -> each.matches("online"));
        }
        page.awaitCount(".card.old", 0);
        page.awaitCount(".card.ok", 4);

        gateway.kill();
        page.awaitText(LOBBY, "Stale: gateway offline");
        assertThat(page.find("#power").isEnabled()).isFalse();
    }

    @Test
    void asksForALoginAndSaysWhenItIsRefused() {
        Path passwords = Sandbox.write(broker.folder().resolve("passwd"), "operator:pässword");
        Child.run("mosquitto_passwd", "-U", passwords.toString());
        broker.configure(listener, "allow_anonymous false", "password_file " + passwords)
                .restart();

        page.open("");
        page.find("[name=broker]").sendKeys(address);
        page.find("[name=username]").sendKeys("operator");
        page.find("[name=password]").sendKeys("päss", Keys.ENTER);
        page.awaitText("#login-problem", "The broker refused the login");
        page.find("[name=password]").sendKeys("word", Keys.ENTER);

        page.awaitText("#nothing", "No gateway has announced a display");
        assertThat(page.evaluate("location.href + JSON.stringify([localStorage, sessionStorage])")
                        .toString())
                .doesNotContain("word");
    }

    @Test
    void showsMarkupAsTextAndOutlastsNonsense() {
        String markup = "<img src=x onerror=alert(1)>";
        retain(markup + "/status", "online");
        retain(
                markup + "/info",
                "{'displays':[{'name':'%1$s','chip':'%1$s'},7,{'name':[]}],'errors':[{'message':'%1$s'}]}"
                        .formatted(markup));
        retain(
                markup + "/display/" + markup + "/state",
                "{'brightness':1e9,'faults':['%s',5],'channels':'all'}".formatted(markup));
        retain("other/info", "not JSON");
        page.open("broker=" + address);
        page.awaitText(".card .condition", markup);

        client.publish("backlight/other/events", "[]");
        client.publish("backlight/other/events", "{\"seq\":1,\"detail\":\"" + markup + "\"}");

        page.awaitText("#events", markup);
        page.awaitText("#gateways .errors", markup);
        page.awaitCount("main img", 0);

        assertThat(page.find("#events").getText()).doesNotContain("not kept");
        for (int seq = 2; seq <= 201; seq++) {
            client.send("backlight/other/events", TestClient.message("{\"seq\":" + seq + "}"));
        }
        page.awaitText("#events .more", "Older ones are not kept");
        page.awaitCount("#events li:not(.more)", 200);
    }

    @Test
    void showsWhoHasControlDrawsThePlanAndSendsStepsHoldsAndAuto() {
        Instant start = Instant.now().minus(Duration.ofHours(13));
        retain("station/status", "online");
        retain("station/info", "{'displays':[{'name':'lobby','abilities':['brightness','step','for','auto']}]}");
        retain(
                "station/display/lobby/state",
                "{'state':'ON','brightness':80,'control':'schedule','until':'%s'}"
                        .formatted(start.plus(Duration.ofHours(18))));
        retain("station/display/lobby/plan", """
                {'schedule':'<img src=x>','zone':'Nowhere','date':'2027-06-21','start':'%s','end':'%s',
                 'changes':[{'at':'23:00','level':0,'carried':true},{'time':'%s','at':'07:30','rule':'open','level':80,'over':600},
                            {'at':'18:00','rule':'late','level':'ambient'},7],
                 'points':[[0,0],[27000,0],[27600,80],[64800,80],[64800,null],[86400,null],'x']}
                """.formatted(
                        start, start.plus(Duration.ofDays(1)), start.plusSeconds(27_000)));
        client.subscribe("backlight/station/display/lobby/set");
        page.open("broker=" + address);

        page.awaitText(LOBBY, "Schedule until");
        page.click(LOBBY);
        page.awaitText("#detail-control", "Control: Schedule until");
        page.awaitText("#plan-about", "Schedule <img src=x> · 2027-06-21 · Nowhere");
        page.awaitText("#plan-changes [aria-current=true]", "07:30 80 % over 10 min (open)");
        page.awaitText("#plan-changes", "18:00 Light sensor (late)");
        page.awaitCount("#plan-changes li", 2);
        page.find("#plan-plot .sensed");

        page.click("[data-step='-10']");
        assertThat(client.await("#", "{'step':-10}").json().has("for")).isFalse();
        page.click("#hold option[value='600']");
        setLevel("100");
        client.await("#", "{'brightness':100,'for':600}");
        page.click("#auto");
        assertThat(client.await("#", "{'action':'auto'}").json().has("for")).isFalse();

        retain("station/display/lobby/plan", "");
        page.awaitCount("#plan[hidden]", 1);
    }

    @Test
    void takesInAThousandDisplaysAndRedrawsOnlyWhatChanges() {
        for (int number = 0; number < 20; number++) {
            String id = "gw" + number;
            List<String> displays = new ArrayList<>();
            for (int display = 0; display < 50; display++) {
                displays.add("{'name':'d" + display + "','chip':'ISL97673','channels':[0,1,2,3,4,5],'groups':['all']}");
                retain(id + "/display/d" + display + "/availability", "online");
                retain(
                        id + "/display/d" + display + "/state",
                        "{'state':'ON','brightness':50,'channels':[0,1,2,3,4,5]}");
            }
            retain(id + "/status", "online");
            retain(id + "/info", "{'displays':" + displays + "}");
        }
        page.open("broker=" + address);
        page.awaitText("#totals[data-coverage=complete]", "1,000 displays");
        page.awaitCount(".card:not(.ok)", 0);
        page.evaluate("""
                (window.touched = new Set(), new MutationObserver(changes => changes.forEach(({ target }) =>
                  touched.add(target.closest('.card')?.dataset.key ?? 'the list')
                )).observe(document.getElementById('displays'), { subtree: true, childList: true, attributeFilter: ['class'] }))
                """);

        retain("gw17/display/d42/state", "{'state':'ON','brightness':50,'faults':['overcurrent']}");

        page.awaitText("#displays li:first-child", "d42", "gw17", "Overcurrent");
        assertThat(page.evaluate("[...touched].sort().join()")).isEqualTo("the list");
        page.saveScreenshot("fleet");
        page.find("#search").sendKeys("gw3/");
        page.awaitText("#shown", "50 of 1000");
        page.awaitCount(".card:not([data-key^='gw3/'])", 0);
    }

    private void showGateway() {
        gateway.start();
        page.open("broker=" + address);
        page.awaitCount(".card.ok", 4);
    }

    private void setLevel(String percent) {
        page.find("#level").sendKeys(Keys.chord(Keys.CONTROL, "a"), percent, Keys.TAB);
    }

    private void assertChip(String bus, String pattern) {
        assertMatches(client.request(gateway.topic("sim/" + bus + "/set"), "{}").get("sim"), pattern);
    }

    private void retain(String topic, String payload) {
        MqttMessage message = TestClient.message(payload.replace('\'', '"'));
        message.setRetained(true);
        client.publish("backlight/" + topic, message);
    }
}
