package io.backlight.mqtt.bridge.internal.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.FaultType;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeDisplay;
import io.backlight.mqtt.bridge.internal.JsonBridge;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RetainedTopicsTest extends BridgeFixture {
    private static final String AVAILABILITY = "backlight/gw/display/lobby/availability";
    private static final String INFO = "backlight/gw/info";

    @Test
    void aDisplayGoesOfflineOnlyIfItStaysAway() {
        FakeDisplay lobby = display("lobby");
        start();

        services.remove(lobby);
        settle();
        services.add(lobby);
        lane.advance(Duration.ofMinutes(1));
        assertThat(broker.payloads(AVAILABILITY)).containsExactly("online");

        services.remove(lobby);
        lane.advance(Duration.ofMinutes(1));
        assertThat(broker.payloads(AVAILABILITY)).containsExactly("online", "offline");
    }

    @Test
    void aDisplayDeletedWhileTheLinkIsDownIsRemovedAfterARestart() {
        FakeDisplay lobby = display("lobby");
        start();
        broker.reconnect();
        configured.clear();
        services.remove(lobby);
        settle();
        stop();

        start();
        lane.advance(Duration.ofMinutes(1));

        assertThat(broker.retained).containsOnlyKeys("backlight/gw/status", INFO);
        broker.accepted.clear();
        reconnect();
        assertThat(broker.payloads("+/+/display/#")).isEmpty();
    }

    @Test
    void aDisplayThatIsSlowToBeConfiguredKeepsItsTopics() {
        FakeDisplay lobby = display("lobby");
        start();
        stop();
        configured.clear();
        services.remove(lobby);

        start();
        lane.advance(Duration.ofSeconds(3));
        display("lobby");
        lane.advance(Duration.ofMinutes(1));

        assertThat(broker.payloads(AVAILABILITY)).containsOnly("online");
    }

    @ParameterizedTest
    @ValueSource(strings = {"backlight", "other"})
    void opensTheTopicStoreOfFormat1UnderItsOwnNameOrANewOne(String root) throws IOException {
        try (InputStream sample = getClass().getResourceAsStream("/retained-topics-format-1.json")) {
            Files.copy(sample, data.resolve("main.json"));
        }

        start("root=" + root);
        lane.advance(JsonBridge.START);

        assertThat(broker.payloads("backlight/gw/display/old/+")).hasSize(2).allMatch(String::isEmpty);
    }

    @Test
    void stateChangesWriteNothingToDisk() throws IOException {
        display("lobby");
        start();
        for (String written : List.of("main.json", "filters/main.json", "filters", "servers/main.json", "servers")) {
            Files.delete(data.resolve(written));
        }

        broker.deliver("backlight/gw/display/lobby/set", "10", null);
        reconnect();
        lane.advance(Duration.ofHours(1));

        assertThat(data).isEmptyDirectory();
    }

    @Test
    void aRefusedTopicBlocksNoOtherAndIsTriedAgain() {
        display("lobby");
        broker.verdict = message -> message.topic().equals(INFO) ? Delivery.REFUSED : Delivery.ACCEPTED;
        start();
        assertThat(broker.retained).containsKey(AVAILABILITY).doesNotContainKey(INFO);

        broker.verdict = message -> Delivery.ACCEPTED;
        settle();

        assertThat(broker.retained).containsKey(INFO);
    }

    @Test
    void statesAreRightWithinSecondsOfTheEndOfAQuotaAndFewTriesAreMadeMeanwhile() {
        IntStream.range(0, 200).forEach(i -> display("d" + i));
        start();
        AtomicInteger tries = new AtomicInteger();
        broker.verdict = message -> {
            tries.incrementAndGet();
            return message.topic().equals(INFO) ? Delivery.ACCEPTED : Delivery.REFUSED;
        };
        broker.deliver("backlight/groups/all/set", "33", null);
        lane.advance(Duration.ofSeconds(5));
        tries.set(0);
        lane.advance(Duration.ofSeconds(25));
        assertThat(tries).hasValueBetween(25, 25 * 21);
        assertThat(info()).contains("refuses some retained messages");

        broker.verdict = message -> Delivery.ACCEPTED;
        lane.advance(Duration.ofSeconds(3));

        assertThat(broker.retained.values())
                .filteredOn(text -> text.contains("\"brightness\":33"))
                .hasSize(200);
        assertThat(info()).contains("\"errors\":[]");
    }

    @ParameterizedTest
    @CsvSource({"5000, details, truncated", "1600, abilities, details", "600, d9, abilities", "200, displayCount, d9"})
    void infoShedsDetailUntilItFits(int limit, String kept, String dropped) {
        IntStream.range(0, 10).forEach(i -> display("d" + i));
        broker.verdict = message -> message.payload().length > limit ? Delivery.TOO_LARGE : Delivery.ACCEPTED;

        start();

        assertThat(broker.retained.get(INFO)).contains(kept).doesNotContain(dropped);
    }

    @Test
    void telemetryComesAtItsPeriodAndIsNotRetained() {
        display("lobby");
        services.monitors().add(new FaultMonitor() {
            @Override
            public Optional<Counters> counters(String display) {
                return Optional.of(new Counters(9, 1, 2, Map.of(FaultType.OVERCURRENT, 3L), Map.of()));
            }

            @Override
            public OptionalInt pollMillis(String display) {
                return OptionalInt.of(250);
            }
        });
        start("telemetry.s=60");

        lane.advance(Duration.ofSeconds(150));

        assertThat(broker.payloads("+/+/+/+/telemetry"))
                .hasSize(3)
                .allMatch(text -> text.contains("\"overcurrent\":3"));
        assertThat(broker.retained).doesNotContainKey("backlight/gw/display/lobby/telemetry");
        assertThat(broker.retained.get(INFO)).contains("\"pollMs\":250");
    }
}
