package io.backlight.mqtt.bridge.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DottedNamesTest extends BridgeFixture {
    private static final String PROBE = "backlight/replies/gw/probe/";

    @Test
    void namesWithoutDotsCauseNoProbe() {
        display("lobby");
        start();

        assertThat(broker.filters).hasSize(4);
    }

    @Test
    void aBrokerThatKeepsDotsIsProbedOnceAndNeedsNothingMore() {
        display("lobby.1");
        start();
        broker.deliver(PROBE + "a.b", "{}", null);
        settle();
        reconnect();

        assertThat(broker.payloads(PROBE + "#")).hasSize(1);
        assertThat(broker.filters).noneMatch(filter -> filter.contains("lobby"));
        assertThat(info()).contains("\"errors\":[]");
    }

    @Test
    void whereDotsBecomeSlashesEachDottedNameGetsItsFiltersAndIsReported() {
        display("lobby.1");
        start();
        broker.deliver(PROBE + "a/b", "{}", null);
        display("late.2");

        assertThat(broker.filters).contains("backlight/gw/display/lobby.1/set", "backlight/gw/display/late.2/get");
        assertThat(info()).contains("dots", "'late.2', 'lobby.1'");
    }

    @Test
    void aProbeThatIsLostIsReportedAndSentAgain() {
        display("hall.2");
        start();
        lane.advance(DottedNames.PROBE_WAIT.plusSeconds(1));
        assertThat(info()).contains("may get no commands", "'hall.2'");

        lane.advance(DottedNames.PROBE_WAIT);
        assertThat(broker.payloads(PROBE + "#")).hasSize(2);
        reconnect();
        assertThat(broker.payloads(PROBE + "#")).hasSize(3);
        broker.deliver(PROBE + "a/b", "{}", null);
        lane.advance(Duration.ofHours(1));

        assertThat(broker.session).contains("backlight/gw/display/hall.2/set");
        assertThat(info()).contains("Commands are obeyed").doesNotContain("may get no commands");
        assertThat(broker.payloads(PROBE + "#")).hasSize(3);
    }

    @Test
    void aLostProbeIsNoProblemWhileNoCommandDependsOnIt() {
        start("root=my.site");
        lane.advance(Duration.ofHours(1));
        assertThat(broker.payloads("my.site/replies/#")).hasSize(1);
        assertThat(broker.retained.get("my.site/gw/info")).contains("\"errors\":[]");

        display("hall.2");

        assertThat(broker.payloads("my.site/replies/#")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "my/site/gw/plant/display/a/set, my.site/gw.plant/display/a/set",
        "my/site/gw/plant/display/a/b/c/get, my.site/gw.plant/display/a.b.c/get",
        "my/site/gw/plant/config/set, my.site/gw.plant/config/set",
        "my/site/groups/floor/1/set, my.site/groups/floor.1/set",
        "my/site/gw/other/display/a/set, my/site/gw/other/display/a/set"
    })
    void aCommandGetsItsDotsBack(String delivered, String sent) {
        Received message = new Received(delivered, new byte[0], false, null, null, null);

        assertThat(new BridgeTopics("my.site", "gw.plant", "ha")
                        .withDots(message)
                        .topic())
                .isEqualTo(sent);
    }

    @ParameterizedTest
    @CsvSource({"my/site/replies/x, true", "my/site/other/status, false", "spBv1/0/g/NCMD/n, false"})
    void theRuleForResponseTopicsHoldsWithSlashesForDots(String topic, boolean allowed) {
        assertThat(new BridgeTopics("my.site", "gw", "ha").allowsResponse(topic))
                .isEqualTo(allowed);
    }
}
