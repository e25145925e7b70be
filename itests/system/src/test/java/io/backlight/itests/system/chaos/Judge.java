package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.Wait;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Holds the gateway to its promises, by witnesses other than itself: the simulator's record for the light and the
 * faults, and the hub for what arrived. What is wrong fails at once, and what is missing when patience ends.
 */
final class Judge {
    private final ChaosSite site;
    private final HubEvents events;
    private final Map<ExpectedPanel, SimRecord> records = new LinkedHashMap<>();
    private final ExpectedSequence<String> gatewayEvents =
            new ExpectedSequence<>("the hub's events of the gateway", String::equals);
    private final Set<String> unreachable = new TreeSet<>();
    private int oks;
    private int caughtUp;

    Judge(ChaosSite site) {
        this.site = site;
        events = new HubEvents(site.hub);
        site.panels.forEach(panel -> records.put(panel, new SimRecord(site.recordOf(panel), panel)));
    }

    /** A command was just answered {@code ok}, so the chip must have it already. */
    void checkOk(ExpectedPanel panel) {
        SimRecord record = records.get(panel);
        record.readOn();
        assertThat(record.light())
                .as("the light of %s at the ok for %d %%", panel.name, panel.brightness)
                .isCloseTo(panel.light(), within(0.0005));
        assertThat(site.state(panel).path("brightness").asInt())
                .as("the state of %s", panel.name)
                .isEqualTo(panel.brightness);
        oks++;
    }

    void expectOfTheGateway(String type) {
        gatewayEvents.expect(type + " raised");
    }

    void expectCatchingUp(DataBackup backup) {
        events.expectAnOlderSeq();
        for (ExpectedPanel panel : site.panels) {
            List<String> due = backup.eventsToCatchUp(panel);
            panel.faults.expectInAnyOrder(due);
            caughtUp += due.size();
        }
    }

    /** Waits until these panels answer over both connections, and nothing is due of any panel. */
    void settle(List<ExpectedPanel> touched) {
        for (ExpectedPanel panel : touched) {
            Wait.patiently().until(() -> site.chip(panel).path("errors").asInt() == 0);
            site.state(panel);
        }
        try {
            ChaosSite.briskly().until(this::missing, List::isEmpty);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("Still waiting for " + missing(), e);
        }
    }

    /** After the last round: the whole history stands, and the integrations still work. */
    void checkAtTheEnd() {
        settle(site.panels);
        events.checkWhole();
        TestClient client = site.brokers.client();
        int mark = client.mark();
        client.subscribe("homeassistant/device/#").subscribe("spBv1.0/plant/DBIRTH/#");
        site.brokers.front().cut();
        for (ExpectedPanel panel : site.panels) {
            String device = site.gateway.id() + "/" + panel.name;
            client.await(mark, "spBv1.0/plant/DBIRTH/" + device, any -> true);
            client.await(
                    mark,
                    "homeassistant/device/" + device + "/config",
                    sent -> !sent.message().isRetained());
        }
        settle(site.panels);
    }

    String summary() {
        return "%d changes of fault and %d changes of light, each as due; %d oks true of the chip; %d events in the hub, %d of them after a restore, and %.0f copies that it dropped"
                .formatted(
                        site.panels.stream()
                                        .mapToInt(panel -> panel.faults.count())
                                        .sum()
                                - caughtUp,
                        site.panels.stream()
                                .mapToInt(panel -> panel.levels.count())
                                .sum(),
                        oks,
                        events.count(),
                        caughtUp,
                        site.hub.metric("backlight_events_duplicate_total"));
    }

    private List<String> missing() {
        // The hub first, so that the record has the cause of all that it has.
        List<JsonNode> fresh = events.takeNew();
        records.values().forEach(SimRecord::readOn);
        fresh.forEach(this::enter);
        List<String> missing = new ArrayList<>();
        for (ExpectedPanel panel : site.panels) {
            panel.faults.missing().ifPresent(missing::add);
            panel.levels.missing().ifPresent(missing::add);
        }
        gatewayEvents.missing().ifPresent(missing::add);
        unreachable.forEach(name -> missing.add("the hub's events of " + name + ": [unreachable cleared]"));
        return missing;
    }

    private void enter(JsonNode event) {
        String type = event.path("type").asText();
        String state = event.path("state").asText();
        String display = event.path("display").asText();
        String entry = (type + " " + state + " " + event.path("channel")).strip();
        if (type.equals("unreachable")) {
            // Whether a burst of bus errors is long enough to count is the gateway's to judge; but it must take turns.
            assertThat(state.equals("raised") ? unreachable.add(display) : unreachable.remove(display))
                    .as("whether it is the turn of %s", event)
                    .isTrue();
        } else if (!type.equals("bus-noisy")) {
            site.panels.stream()
                    .filter(panel -> panel.name.equals(display))
                    .map(panel -> panel.faults)
                    .findAny()
                    .orElse(gatewayEvents)
                    .see(entry);
        }
    }
}
