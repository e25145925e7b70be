package io.backlight.ambient.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.ambient.internal.sensor.SensorReading;
import io.backlight.api.automation.Demand;
import io.backlight.api.journal.Occurrence;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmbientSourceTest {
    private final NotingJournal journal = new NotingJournal();
    private final List<Demand.Light> told = new ArrayList<>();
    private ManualLane lane;
    private SilenceEvents events;
    private AmbientSource source;

    private void start(String... lines) {
        lane = new ManualLane();
        events = new SilenceEvents("roof", lane, InstantSource.fixed(Instant.EPOCH));
        String[] all = Stream.concat(Stream.of("topic = sensors/roof"), Stream.of(lines))
                .toArray(String[]::new);
        source = new AmbientSource("roof", AmbientFiles.settings(all), lane, events::silenceChanged);
        if (events.use(journal)) {
            source.wasSilent();
        }
        source.addListener(() -> told.add(source.demand(null).light()));
        source.start();
    }

    private void shine(double lux, double seconds) {
        feed(() -> SensorReading.of(lux, false), seconds);
    }

    private void feed(Supplier<SensorReading> readings, double seconds) {
        for (int i = 0; i < seconds * 2; i++) {
            source.accept(readings.get());
            lane.advance(Duration.ofMillis(500));
        }
    }

    private Demand.Ramp ramp() {
        return (Demand.Ramp) source.demand(null).light();
    }

    private List<Double> targets() {
        return told.stream().map(light -> ((Demand.Ramp) light).targetPercent()).toList();
    }

    @Test
    void theFirstReadingCountsAtOnceAndIsWaitedForOnlyBriefly() {
        start();
        lane.advance(Duration.ofSeconds(5));
        shine(100, 0.5);

        assertThat(told).containsExactly(Demand.NoLevel.PENDING, Demand.NoLevel.KEEP, Demand.Ramp.steady(30));
    }

    @Test
    void ofABacklogAtTheStartOnlyTheLatestReadingCounts() {
        start();
        source.accept(SensorReading.of(0, false));
        source.accept(SensorReading.of(10_000, false));
        shine(100, 20);

        assertThat(told).containsExactly(Demand.Ramp.steady(30));
    }

    @Test
    void brightensFastAndDarkensSlowly() {
        start();
        shine(100, 1);
        shine(1000, 3.5);
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(30));
        shine(1000, 1.5);
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(70));

        shine(100, 7.5);
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(70));
        shine(100, 2.5);
        assertThat(ramp()).isEqualTo(new Demand.Ramp(50, 30, Duration.ofSeconds(2)));
    }

    @Test
    void ignoresShadowsHeadlightsAndSmallChanges() {
        start();
        for (int i = 0; i < 50; i++) {
            shine(100, 1);
            shine(2, 7);
            shine(20_000, 3);
            shine(109, 20);
            shine(91, 20);
        }

        assertThat(targets()).containsExactly(30.0);
    }

    @Test
    void aMessageAboutSomethingElseDoesNotCancelARise() {
        start();
        shine(100, 1);
        shine(1000, 1);
        feed(() -> new SensorReading.Unrelated("it tells of its battery"), 10);

        assertThat(targets()).containsExactly(30.0, 70.0);
    }

    @Test
    void aHeadlightDuringARealRiseAddsNothing() {
        start();
        shine(100, 1);
        shine(1000, 3);
        shine(50_000, 2);
        shine(1000, 60);

        assertThat(targets()).containsExactly(30.0, 70.0);
    }

    @Test
    void followsASensorThatSpeaksOnlyOfChanges() {
        start();
        shine(100, 0.5);
        shine(1000, 0.5);
        lane.advance(Duration.ofSeconds(10));

        assertThat(targets()).containsExactly(30.0, 70.0);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0, 4", "20, 3.9", "50, 10", "300, 20", "0, 100", "5000, 300"})
    void comesToRestThoughTheSensorSeesThePanel(double roomLux, double luxPerPercent) {
        Random noise = new Random(7);
        start();
        shine(roomLux, 0.5);
        Supplier<SensorReading> seen = () -> SensorReading.of(
                (roomLux + luxPerPercent * ramp().percent()) * (0.95 + 0.1 * noise.nextDouble()), false);
        feed(seen, 3600);
        int changes = told.size();
        feed(seen, 3600);

        assertThat(targets()).isSorted().hasSize(changes);
    }

    @Test
    void aSilentSensorRaisesOneEventAndFallsBackUntilItSpeaks() {
        start("silent.brightness = 60");
        shine(100, 1);
        lane.advance(Duration.ofSeconds(298));
        assertThat(journal.events).isEmpty();

        lane.advance(Duration.ofHours(1));
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(60));
        assertThat(journal.events).singleElement().satisfies(event -> {
            assertThat(event.typeName()).isEqualTo("sensor-silent");
            assertThat(event.source()).isEqualTo("ambient:roof");
            assertThat(event.detail()).contains("nothing comes on 'sensors/roof'");
        });

        shine(1000, 2);
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(70));
        assertThat(journal.events).map(Occurrence::raised).containsExactly(true, false);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 4_294_967_295.0, Double.NaN, Double.POSITIVE_INFINITY})
    void nonsenseIsSilenceAndKeepsTheLevel(double lux) {
        start();
        shine(100, 1);
        shine(1000, 1);
        shine(lux, 1000);

        assertThat(told).containsExactly(Demand.Ramp.steady(30), Demand.NoLevel.KEEP);
        assertThat(journal.events)
                .singleElement()
                .extracting(Occurrence::detail)
                .asString()
                .contains("outside 0 to 1000000 lux");
    }

    @Test
    void aSilentSensorsLastLevelIsNeitherOfferedNorFadedFrom() {
        start();
        shine(0, 1);
        lane.advance(Duration.ofHours(13));
        shine(1000, 2);

        assertThat(told).containsExactly(Demand.Ramp.steady(5), Demand.NoLevel.KEEP, Demand.Ramp.steady(70));
    }

    @Test
    void aRestartNeitherRepeatsTheEventNorLeavesItStanding() {
        start("silent.brightness = 60");
        lane.advance(Duration.ofHours(1));

        start("silent.brightness = 60");
        source.accept(SensorReading.of(100, true));
        lane.advance(Duration.ofSeconds(4));
        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(60));
        lane.advance(Duration.ofHours(1));
        assertThat(journal.events).hasSize(1);

        start();
        shine(100, 1);
        assertThat(journal.events).map(Occurrence::raised).containsExactly(true, false);
    }

    @Test
    void aRetainedValueServesAtTheStartButIsNoSignOfLife() {
        start();
        feed(() -> SensorReading.of(100, true), 400);

        assertThat(told).containsExactly(Demand.Ramp.steady(30), Demand.NoLevel.KEEP);
        assertThat(journal.events).hasSize(1);
    }

    @Test
    void theEventOutlastsAJournalThatIsBeingReplacedAndEndsWithTheSensor() {
        start();
        journal.closed = true;
        lane.advance(Duration.ofSeconds(400));
        journal.closed = false;
        events.use(journal);
        lane.advance(Duration.ofSeconds(400));
        events.sensorDeleted();

        assertThat(journal.events).map(Occurrence::raised).containsExactly(true, false);
        assertThat(journal.notes).isEmpty();
    }

    @Test
    void anEditedCurveAppliesAtOnce() {
        start();
        shine(100, 1);
        source.use(AmbientFiles.settings("topic = sensors/roof", "curve = 0:0, 200:100"));
        lane.advance(Duration.ofSeconds(2));

        assertThat(ramp()).isEqualTo(Demand.Ramp.steady(50));
    }
}
