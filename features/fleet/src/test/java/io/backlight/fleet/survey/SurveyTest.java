package io.backlight.fleet.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.fleet.survey.GatewayReader.Depth;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurveyTest {
    private final ScriptedRetainedBroker broker = new ScriptedRetainedBroker();
    private final Map<String, GatewayReport> reports = new HashMap<>();
    private Set<String> unread;

    @ParameterizedTest
    @CsvSource({"900, 4, 1000, 50", "999, 1, 1000, 50", "2, 3000, 1000, 50", "40, 4, 1000, 10", "9, 120, 30, 2"})
    void readsEveryStateWithinTheBrokersLimits(int gateways, int displays, int queue, int subscriptions)
            throws IOException {
        broker.addGateways(gateways, displays);
        broker.queueLimit = queue;
        broker.subscriptionLimit = subscriptions;

        assertThat(survey()).isEqualTo(SurveyCoverage.COMPLETE);
        assertThat(unread).isEmpty();
        assertThat(states()).isEqualTo((long) gateways * displays);
        assertThat(broker.subscribed).isEmpty();
        assertThat(broker.spreadsMillis).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1001", "2500"})
    void tellsAListThatWasCutAtItsEnd(int gateways) throws IOException {
        broker.addGateways(gateways, 1);
        assertThat(survey()).isEqualTo(SurveyCoverage.LIST_CUT);
    }

    @Test
    void doesNotCallALongListWholeWithoutAMarker() throws IOException {
        broker.addGateways(2500, 1);
        broker.dropped = topic -> topic.endsWith("info");
        assertThat(survey()).isEqualTo(SurveyCoverage.LIST_CUT);
    }

    @Test
    void tellsAListWithHolesThoughItsEndComes() throws IOException {
        broker.addGateways(500, 1);
        Random random = new Random(1);
        broker.dropped = topic -> topic.endsWith("status") && random.nextInt(20) == 0;
        assertThat(survey()).isEqualTo(SurveyCoverage.LIST_CUT);
    }

    @Test
    void callsTheRollWhereWildcardsGetNothingAndSlowsDownForALargeFleet() throws IOException {
        broker.addGateways(2001, 2);
        broker.wildcardsWork = false;
        IntStream.range(0, 2000).forEach(number -> broker.answersRollCall.add("gw" + number));
        broker.answersRollCall.add(0, "no/#");
        broker.deliver("r/gw1/status", "online", false);

        assertThat(survey()).isEqualTo(SurveyCoverage.ONLINE_ONLY);
        assertThat(states()).isEqualTo(4000);
        assertThat(broker.spreadsMillis).hasSizeGreaterThan(1).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void aFirstGatewayThatComesDuringTheLastLookSaysNothingAgainstTheBroker() throws IOException {
        broker.afterSubscribing = () -> {
            if (!broker.spreadsMillis.isEmpty() && broker.retained.isEmpty()) {
                broker.addGateways(1, 2);
                broker.deliver("r/gw0/status", "online", false);
            }
        };

        assertThat(survey()).isEqualTo(SurveyCoverage.COMPLETE);
        assertThat(states()).isEqualTo(2);
    }

    @Test
    void silenceAndARefusalAreNoEmptyFleet() throws IOException {
        assertThat(survey()).isEqualTo(SurveyCoverage.NOTHING_FOUND);
        broker.forbidden = filter -> true;
        assertThatThrownBy(this::survey).hasMessageContaining("refused the subscription to r/+/status");
    }

    @Test
    void namesTheGatewaysOfWhichAPartIsMissingUnlessThatIsToBeExpected() throws IOException {
        broker.addGateways(7, 2);
        broker.retained.remove("r/gw0/info");
        broker.retained.remove("r/gw1/display/d0/state");
        broker.forbidden = filter -> filter.startsWith("r/gw2/display");
        broker.retained.put("r/gw3/info", "{\"displays\":[],\"displayCount\":3}");
        broker.retained.put("r/gw4/info", "{\"displays\":[],\"displayCount\":2}");
        broker.retained.put("r/gw5/status", "offline");
        broker.retained.remove("r/gw5/info");
        broker.retained.put("r/gw6/display/d0/availability", "offline");
        broker.retained.remove("r/gw6/display/d0/state");

        survey();
        assertThat(unread).containsExactly("gw0", "gw1", "gw2", "gw3");
        assertThat(reports.get("gw4").displays()).containsOnlyKeys("d0", "d1");
    }

    @Test
    void aBrokerThatWithholdsEveryStateIsNotWaitedOnForEach() throws IOException {
        broker.addGateways(900, 4);
        broker.dropped = topic -> topic.contains("/display/");
        survey();
        assertThat(unread).hasSize(900);
        assertThat(Duration.ofNanos(broker.nanoTime())).isLessThan(Duration.ofSeconds(30));
    }

    @ParameterizedTest
    @CsvSource({"100, 640, 0, 0", "20, 1, 3000000, 0", "1, 80, 0, 4000000", "100, 100, 0, 5000"})
    void takesInOnlyAFewMegabytesBeforeItReports(int gateways, int displays, int infoPadding, int statePadding)
            throws IOException {
        broker.addGateways(gateways, displays);
        String state = "{}" + " ".repeat(Math.max(200, statePadding));
        String info = broker.retained.get("r/gw0/info") + " ".repeat(infoPadding);
        broker.retained.replaceAll(
                (topic, old) -> topic.endsWith("state") ? state : topic.endsWith("info") ? info : old);

        Set<String> reported = new HashSet<>();
        new GatewayReader(broker, "r", true)
                .read(GatewayFinder.find(broker, "r").ids(), Depth.STATES, report -> {
                    assertThat(broker.deliveredBytes).isLessThan(8 << 20);
                    broker.deliveredBytes = 0;
                    assertThat(report.displays()).hasSize(displays);
                    reported.add(report.id());
                });
        assertThat(reported).hasSize(gateways);
    }

    @Test
    void tellsOfEachMessageThatIsMalformedOrTooLong() throws IOException {
        broker.addGateways(3, 3);
        Map<String, String> bad = Map.of(
                "r/gw0/info", "{",
                "r/gw1/status", "maybe",
                "r/gw1/display/d0/availability", "maybe",
                "r/gw2/display/d0/state", "[]",
                "r/gw2/display/d1/state", "{}" + " ".repeat(GatewayReader.MAX_STATE_BYTES));
        broker.retained.putAll(bad);

        Set<String> told = new HashSet<>();
        unread = new GatewayReader(broker, "r", true, (topic, payload) -> told.add(topic))
                .read(Set.of("gw0", "gw1", "gw2"), Depth.STATES, report -> {});
        assertThat(told).isEqualTo(bad.keySet());
        assertThat(unread).containsExactly("gw0", "gw2");
    }

    private SurveyCoverage survey() throws IOException {
        GatewayList found = GatewayFinder.find(broker, "r");
        unread = new GatewayReader(broker, "r", found.wildcardsWork())
                .read(found.ids(), Depth.STATES, report -> reports.put(report.id(), report));
        return found.coverage();
    }

    private long states() {
        return reports.values().stream()
                .flatMap(report -> report.displays().values().stream())
                .filter(display -> display.state().isPresent())
                .count();
    }
}
