package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.Rig.DARK;
import static io.backlight.monitor.internal.Rig.HEALTHY;
import static io.backlight.monitor.internal.Rig.HOT;
import static io.backlight.monitor.internal.Rig.LATCHED;
import static io.backlight.monitor.internal.Rig.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Reading;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurvivalTest {
    private final Rig rig = new Rig();

    @Test
    void anActiveFaultIsShownButNotRaisedAgainAfterACrash() {
        rig.read(failing(3));
        rig.display.shown = Set.of();
        rig.crash();

        assertThat(rig.display.shown).containsExactly(Fault.ofChannel(3));
        assertThat(rig.read(failing(3))).isEmpty();
        assertThat(rig.counters().channelFailures()).isEqualTo(Map.of(3, 1L));
    }

    @Test
    void aFaultThatComesAndGoesBetweenTwoMonitorsIsReported() {
        rig.watches.close();
        assertThat(rig.read(HOT, LATCHED)).isEmpty();
        rig.crash();

        assertThat(rig.read()).containsExactly("+thermal-shutdown", "-thermal-shutdown");
    }

    @Test
    void aReplacedDisplayTakesOverItsFaults() {
        rig.read(failing(3));
        FakeDisplay successor = new FakeDisplay("lobby");
        rig.watches.remove(rig.display);
        rig.watches.add(successor);
        successor.read(failing(3));

        assertThat(successor.shown).containsExactly(Fault.ofChannel(3));
        assertThat(rig.read()).isEmpty();
    }

    @Test
    void countsStartsErrorsFaultsAndOnlyTheTimeThatItIsLit() {
        rig.read(new Reading.Started(), new Reading.BusError(), failing(0));
        rig.after(Duration.ofSeconds(60));
        rig.read(DARK);
        rig.after(Duration.ofSeconds(60));
        rig.read(new Reading.Started(), new Reading.Unreachable("gone"));
        rig.after(Duration.ofSeconds(60));
        rig.restart();

        assertThat(rig.counters())
                .isEqualTo(new FaultMonitor.Counters(
                        60, 2, 1, Map.of(FaultType.CHANNEL_FAILED, 1L, FaultType.UNREACHABLE, 1L), Map.of(0, 1L)));
    }

    @Test
    void litDisplaysCostOneWriteInTenMinutesAndDarkOnesNone() {
        FakeDisplay other = new FakeDisplay("hall");
        rig.watches.add(other);
        other.read(HEALTHY);
        rig.read(HEALTHY);
        rig.after(Duration.ofHours(1));
        assertThat(rig.writes).isEqualTo(6);

        other.read(DARK);
        rig.read(DARK);
        rig.after(Duration.ofHours(1));
        assertThat(rig.writes).isLessThanOrEqualTo(7);
    }

    @Test
    void aFloodOfStartsIsSavedOnceItEnds() {
        for (int i = 0; i < 100; i++) {
            rig.read(new Reading.Started(), DARK);
        }
        assertThat(rig.writes).isZero();

        rig.after(Watches.SAVE_DELAY);
        rig.crash();
        assertThat(rig.counters().starts()).isEqualTo(100);
    }

    /** Every release must open this note. Add a sample for a new format; never change an old one. */
    @Test
    void opensFormat1() {
        rig.notes.put("monitor/lobby", """
                {"format":1,"active":["channel-failed:3","overcurrent"],"derated":true,"latchExplained":true,
                 "tries":{"overcurrent":4},"onSeconds":86400,"starts":7,"busErrors":2,
                 "faults":{"channel-failed":5,"overcurrent":1},"channelFailures":{"3":5}}""");
        rig.crash();

        assertThat(rig.display.shown).containsExactlyInAnyOrder(Fault.ofChannel(3), Fault.of(FaultType.OVERCURRENT));
        assertThat(rig.display.derated).isTrue();
        assertThat(rig.counters())
                .isEqualTo(new FaultMonitor.Counters(
                        86400, 7, 2, Map.of(FaultType.CHANNEL_FAILED, 5L, FaultType.OVERCURRENT, 1L), Map.of(3, 5L)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{", "[]", "{\"format\":2}", "{\"format\":1,\"active\":[\"gremlins\"],\"tries\":{}}"})
    void aNoteThatCannotBeReadDoesNotStopTheWatch(String note) {
        rig.notes.put("monitor/lobby", note);
        rig.crash();

        assertThat(rig.read(failing(3))).containsExactly("+channel-failed 3");
    }
}
