package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.MonitorFixture.DARK;
import static io.backlight.monitor.internal.MonitorFixture.HEALTHY;
import static io.backlight.monitor.internal.MonitorFixture.HOT;
import static io.backlight.monitor.internal.MonitorFixture.LATCHED;
import static io.backlight.monitor.internal.MonitorFixture.SHORTED;
import static io.backlight.monitor.internal.MonitorFixture.STARTING;
import static io.backlight.monitor.internal.MonitorFixture.failing;
import static io.backlight.monitor.internal.MonitorFixture.flags;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import io.backlight.monitor.internal.fault.ActiveFaults;
import io.backlight.monitor.internal.watch.DisplayWatches;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultChangesTest {
    private final MonitorFixture fixture = new MonitorFixture();

    @Test
    void eachChangeIsOneEventHoweverOftenItIsPolled() {
        assertThat(fixture.read(HEALTHY, failing(3), failing(3), failing(1, 3), failing(1, 3, 5), failing(1, 3, 5)))
                .containsExactly("+channel-failed 3", "+channel-failed 1", "+channel-failed 5");
        assertThat(Fault.channelsOf(fixture.display.shown)).isEqualTo(Channels.of(1, 3, 5));

        assertThat(fixture.read(failing(1), failing(1))).containsExactly("-channel-failed 3", "-channel-failed 5");
    }

    @Test
    void aDarkOrStartingPanelNeitherRaisesNorClears() {
        fixture.read(failing(3), SHORTED);

        assertThat(fixture.read(DARK, STARTING, flags(Sign.UNKNOWN, Sign.UNKNOWN, Sign.PRESENT), DARK))
                .isEmpty();
        assertThat(fixture.read(HEALTHY)).containsExactly("-overcurrent", "-channel-failed 3");
    }

    @Test
    void aLatchThatOutlastsItsCauseIsNoFaultEvenAfterACrash() {
        assertThat(fixture.read(HOT, LATCHED, LATCHED)).containsExactly("+thermal-shutdown", "-thermal-shutdown");
        fixture.crash();

        assertThat(fixture.read(LATCHED)).isEmpty();
        assertThat(fixture.read(DARK, HEALTHY, LATCHED)).containsExactly("+fault");
    }

    @Test
    void aKnownFaultThatLatchedAgainJustBeforeACrashIsNoSecondFault() {
        fixture.read(failing(2), new Reading.Reset(), failing(2));
        fixture.crash();
        assertThat(fixture.read(LATCHED, LATCHED)).containsExactly("-channel-failed 2");

        fixture.read(HOT, new Reading.Reset(), HOT);
        fixture.crash();
        assertThat(fixture.read(LATCHED, LATCHED)).containsExactly("-thermal-shutdown");
    }

    @Test
    void aFailedChannelThatIsSwitchedOffExplainsNoLatchAfterACrash() {
        Channels rest = Channels.first(5);
        fixture.read(failing(5), DARK);
        fixture.restart();

        assertThat(fixture.read(new Reading.Answered(
                        new Health(Channels.NONE, rest, Sign.ABSENT, Sign.ABSENT, Sign.PRESENT, false), true)))
                .containsExactly("+fault");
    }

    @Test
    void anUnnamedFaultClearsOnlyOnceTheChipRunsWithoutIt() {
        assertThat(fixture.read(LATCHED, DARK, STARTING, LATCHED, DARK)).containsExactly("+fault");
        assertThat(fixture.read(HEALTHY)).containsExactly("-fault");
    }

    @Test
    void aFaultPinClearsAfterItHasStayedDown() {
        assertThat(fixture.read(flags(Sign.UNKNOWN, Sign.UNKNOWN, Sign.PRESENT), STARTING))
                .containsExactly("+fault");
        fixture.after(ActiveFaults.LATCH_PROOF);

        assertThat(fixture.read(STARTING)).containsExactly("-fault");
    }

    @Test
    void deratingLastsUntilTheChipIsReset() {
        fixture.read(HOT, LATCHED, DARK, HEALTHY);
        fixture.restart();
        assertThat(fixture.display.derated).isTrue();

        assertThat(fixture.read(new Reading.Reset(), HEALTHY)).containsExactly("+chip-reset");
        assertThat(fixture.display.derated).isFalse();
        assertThat(fixture.display.shown).isEmpty();
    }

    @Test
    void anAbsentOrWrongChipLeavesItsFaultsAsTheyWere() {
        Reading gone = new Reading.Unreachable("no answer");

        assertThat(fixture.read(failing(2), gone, gone, new Reading.WrongChip("id 0x12"), failing(2)))
                .containsExactly("+channel-failed 2", "+unreachable", "+wrong-chip", "-unreachable", "-wrong-chip");
    }

    @Test
    void aFaultGoesWithItsChannelOrItsDisplay() {
        fixture.read(failing(1, 5));
        fixture.display.policy = new Probe.Policy(100, "i2c1", 1, false, Channels.first(4));
        assertThat(fixture.after(Duration.ofSeconds(1))).containsExactly("-channel-failed 5");

        fixture.watches.configurationDeleted("lobby");
        fixture.watches.remove(fixture.display);
        assertThat(fixture.read()).containsExactly("-channel-failed 1");
    }

    private static Reading cooled(int... failing) {
        Channels failed = Channels.of(failing);
        return new Reading.Answered(
                new Health(failed, Channels.first(6).without(failed), Sign.PAST, Sign.ABSENT, Sign.PRESENT, false),
                true);
    }

    @Test
    void aThermalBitThatStaysLatchedIsOneFaultAndHidesNoString() {
        assertThat(fixture.read(HOT, cooled(), cooled(), cooled(2)))
                .containsExactly("+thermal-shutdown", "-thermal-shutdown", "+channel-failed 2");
        fixture.crash();
        assertThat(fixture.read(cooled(2), cooled())).containsExactly("-channel-failed 2");
    }

    @Test
    void aThermalShutdownThatNobodySawIsReportedOnceForEachLatch() {
        assertThat(fixture.read(cooled(), cooled())).containsExactly("+thermal-shutdown", "-thermal-shutdown");
        assertThat(fixture.display.derated).isTrue();
        fixture.read(DARK, HEALTHY);
        fixture.crash();
        assertThat(fixture.read(cooled(), cooled())).containsExactly("+thermal-shutdown", "-thermal-shutdown");
    }

    @Test
    void deratingEndsWithAPowerCutWhileOff() {
        fixture.read(HOT, LATCHED, DARK);
        fixture.restart();
        assertThat(fixture.read(new Reading.Fresh(), DARK)).isEmpty();
        assertThat(fixture.display.derated).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void deratingEndsWithItsDisplaySoThatALaterOneOfThatNameStartsWithout(boolean whileStopped) {
        fixture.read(HOT, LATCHED, DARK, HEALTHY);
        assertThat(fixture.display.derated).isTrue();
        fixture.installed = false;
        fixture.configured = Set.of();
        if (whileStopped) {
            fixture.restart();
        } else {
            fixture.watches.remove(fixture.display);
            fixture.watches.configurationDeleted("lobby");
        }
        fixture.after(DisplayWatches.MISSING_FOR.multipliedBy(3));

        fixture.installed = true;
        fixture.configured = Set.of("lobby");
        fixture.crash();
        fixture.read(HEALTHY);

        assertThat(fixture.display.derated).isFalse();
    }
}
