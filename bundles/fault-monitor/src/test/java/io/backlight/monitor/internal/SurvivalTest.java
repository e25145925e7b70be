package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.MonitorFixture.DARK;
import static io.backlight.monitor.internal.MonitorFixture.HEALTHY;
import static io.backlight.monitor.internal.MonitorFixture.HOT;
import static io.backlight.monitor.internal.MonitorFixture.LATCHED;
import static io.backlight.monitor.internal.MonitorFixture.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.display.Control;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Reading;
import io.backlight.monitor.internal.watch.DisplayWatches;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurvivalTest {
    private final MonitorFixture fixture = new MonitorFixture();

    @Test
    void anActiveFaultIsShownButNotRaisedAgainAfterACrash() {
        fixture.read(failing(3));
        fixture.display.shown = Set.of();
        fixture.crash();

        assertThat(fixture.display.shown).containsExactly(Fault.ofChannel(3));
        assertThat(fixture.read(failing(3))).isEmpty();
        assertThat(fixture.counters().channelFailures()).isEqualTo(Map.of(3, 1L));
    }

    @Test
    void aFaultThatComesAndGoesBetweenTwoMonitorsIsReported() {
        fixture.watches.close();
        assertThat(fixture.read(HOT, LATCHED)).isEmpty();
        fixture.crash();

        assertThat(fixture.read()).containsExactly("+thermal-shutdown", "-thermal-shutdown");
    }

    @Test
    void aReplacedDisplayTakesOverItsFaults() {
        fixture.read(failing(3));
        ScriptedDisplay successor = new ScriptedDisplay("lobby");
        fixture.watches.remove(fixture.display);
        fixture.watches.add(successor);
        successor.read(failing(3));

        assertThat(successor.shown).containsExactly(Fault.ofChannel(3));
        assertThat(fixture.read()).isEmpty();
    }

    @Test
    void countsStartsErrorsFaultsAndOnlyTheTimeThatItIsLit() {
        fixture.read(new Reading.Started(), new Reading.BusError(), failing(0));
        fixture.after(Duration.ofSeconds(60));
        fixture.read(DARK);
        fixture.after(Duration.ofSeconds(60));
        fixture.read(new Reading.Started(), new Reading.Unreachable("gone"));
        fixture.after(Duration.ofSeconds(60));
        fixture.restart();

        assertThat(fixture.counters())
                .isEqualTo(new FaultMonitor.Counters(
                        60, 2, 1, Map.of(FaultType.CHANNEL_FAILED, 1L, FaultType.UNREACHABLE, 1L), Map.of(0, 1L)));
    }

    @Test
    void litDisplaysCostOneWriteInTenMinutesAndDarkOnesNone() {
        ScriptedDisplay other = new ScriptedDisplay("hall");
        fixture.watches.add(other);
        other.read(HEALTHY);
        fixture.read(HEALTHY);
        fixture.after(Duration.ofHours(1));
        assertThat(fixture.writes).isEqualTo(6);

        other.read(DARK);
        fixture.read(DARK);
        fixture.after(Duration.ofHours(1));
        assertThat(fixture.writes).isLessThanOrEqualTo(7);
    }

    @Test
    void aFloodOfStartsIsSavedOnceItEnds() {
        for (int i = 0; i < 100; i++) {
            fixture.read(new Reading.Started(), DARK);
        }
        assertThat(fixture.writes).isZero();

        fixture.after(DisplayWatches.SAVE_DELAY);
        fixture.crash();
        assertThat(fixture.counters().starts()).isEqualTo(100);
    }

    /** Every release must open this note. Add a sample for a new format; never change an old one. */
    @Test
    void opensFormat1() {
        fixture.notes.put("monitor/lobby", """
                {"format":1,"active":["channel-failed:3","overcurrent"],"derated":true,"latchExplained":true,
                 "tries":{"overcurrent":4},"onSeconds":86400,"starts":7,"busErrors":2,
                 "faults":{"channel-failed":5,"overcurrent":1},"channelFailures":{"3":5}}""");
        fixture.crash();

        assertThat(fixture.display.shown)
                .containsExactlyInAnyOrder(Fault.ofChannel(3), Fault.of(FaultType.OVERCURRENT));
        assertThat(fixture.display.derated).isTrue();
        assertThat(fixture.counters())
                .isEqualTo(new FaultMonitor.Counters(
                        86400, 7, 2, Map.of(FaultType.CHANNEL_FAILED, 5L, FaultType.OVERCURRENT, 1L), Map.of(3, 5L)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{", "[]", "{\"format\":2}", "{\"format\":1,\"active\":[\"gremlins\"],\"tries\":{}}"})
    void aNoteThatCannotBeReadDoesNotStopTheWatch(String note) {
        fixture.notes.put("monitor/lobby", note);
        fixture.crash();

        assertThat(fixture.read(failing(3))).containsExactly("+channel-failed 3");
    }

    @Test
    void aResetIsReportedOnceWhereverTheKillFalls() {
        assertThat(fixture.read(new Reading.Reset())).containsExactly("+chip-reset");
        assertThat(fixture.display.evidenceKept).isOne();
        fixture.crash();
        assertThat(fixture.read(new Reading.Fresh(), new Reading.Reset(), new Reading.Started()))
                .as("the same")
                .isEmpty();
        fixture.crash();
        assertThat(fixture.read(new Reading.Fresh(), new Reading.Reset()))
                .as("another")
                .containsExactly("+chip-reset");
    }

    @Test
    void theFaultsOfADisplayThatWentWhileStoppedAreClearedOnceThatIsCertain() {
        fixture.read(failing(3));
        fixture.installed = false;
        fixture.restart();
        assertThat(fixture.after(Duration.ofMinutes(1)))
                .as("only its bundle is away")
                .isEmpty();
        fixture.configured = null;
        assertThat(fixture.after(Duration.ofMinutes(1))).as("nobody knows").isEmpty();
        fixture.configured = Set.of("renamed");
        assertThat(fixture.after(DisplayWatches.MISSING_FOR.multipliedBy(2))).containsExactly("-channel-failed 3");
        fixture.crash();
        assertThat(fixture.after(Duration.ofMinutes(1))).isEmpty();
    }

    @Test
    void energyAndUnconfirmedReadsOutlastARestartAndTheFirstReleaseRewritingItsNote() {
        assertThat(fixture.counters().energyWh()).isNull();
        fixture.display.energyWh = 1.5;
        fixture.read(HEALTHY, new Reading.Unconfirmed());
        fixture.after(Duration.ofSeconds(10));
        assertThat(fixture.counters().onSeconds())
                .as("a bad read is no dark panel")
                .isEqualTo(10);
        fixture.watches.close();
        fixture.notes.put("monitor/lobby", """
                {"format":1,"active":[],"derated":false,"latchExplained":false,"tries":{},"onSeconds":99,"starts":1,
                 "busErrors":0,"faults":{},"channelFailures":{}}""");
        fixture.crash();
        fixture.display.energyWh = 0.25;

        assertThat(fixture.counters().energyWh()).isEqualTo(1.75);
        assertThat(fixture.counters().unconfirmedReads()).isOne();
    }

    @Test
    void faultsFromALaterReleaseAreKeptBesideTheKnownOnes() {
        fixture.notes.put("monitor/lobby", """
                {"format":1,"active":["fan-stalled:1","overcurrent"],"tries":{"fan-stalled:1":1},"onSeconds":9,
                 "starts":1,"busErrors":0,"faults":{"fan-stalled":4},"channelFailures":{}}""");
        fixture.crash();

        assertThat(fixture.read(HEALTHY)).containsExactly("-overcurrent");
        assertThat(fixture.notes.get("monitor/lobby"))
                .contains("[\"fan-stalled:1\"]", "\"fan-stalled\":4", "\"onSeconds\":9");
    }

    @Test
    void aStartByAScheduleIsWorthNoWriteOfItsOwn() {
        fixture.display.state = DisplayState.builder().control(Control.SCHEDULE).build();
        fixture.read(new Reading.Started());
        fixture.after(Duration.ofMinutes(9));
        assertThat(fixture.writes).isZero();
    }
}
