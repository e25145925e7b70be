package io.backlight.monitor.internal;

import static io.backlight.monitor.internal.Rig.DARK;
import static io.backlight.monitor.internal.Rig.HEALTHY;
import static io.backlight.monitor.internal.Rig.HOT;
import static io.backlight.monitor.internal.Rig.LATCHED;
import static io.backlight.monitor.internal.Rig.SHORTED;
import static io.backlight.monitor.internal.Rig.STARTING;
import static io.backlight.monitor.internal.Rig.failing;
import static io.backlight.monitor.internal.Rig.flags;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FaultChangesTest {
    private final Rig rig = new Rig();

    @Test
    void eachChangeIsOneEventHoweverOftenItIsPolled() {
        assertThat(rig.read(HEALTHY, failing(3), failing(3), failing(1, 3), failing(1, 3, 5), failing(1, 3, 5)))
                .containsExactly("+channel-failed 3", "+channel-failed 1", "+channel-failed 5");
        assertThat(Fault.channelsOf(rig.display.shown)).isEqualTo(Channels.of(1, 3, 5));

        assertThat(rig.read(failing(1), failing(1))).containsExactly("-channel-failed 3", "-channel-failed 5");
    }

    @Test
    void aDarkOrStartingPanelNeitherRaisesNorClears() {
        rig.read(failing(3), SHORTED);

        assertThat(rig.read(DARK, STARTING, flags(Sign.UNKNOWN, Sign.UNKNOWN, Sign.PRESENT), DARK))
                .isEmpty();
        assertThat(rig.read(HEALTHY)).containsExactly("-overcurrent", "-channel-failed 3");
    }

    @Test
    void aLatchThatOutlastsItsCauseIsNoFaultEvenAfterACrash() {
        assertThat(rig.read(HOT, LATCHED, LATCHED)).containsExactly("+thermal-shutdown", "-thermal-shutdown");
        rig.crash();

        assertThat(rig.read(LATCHED)).isEmpty();
        assertThat(rig.read(DARK, HEALTHY, LATCHED)).containsExactly("+fault");
    }

    @Test
    void aKnownFaultThatLatchedAgainJustBeforeACrashIsNoSecondFault() {
        rig.read(failing(2), new Reading.Reset(), failing(2));
        rig.crash();
        assertThat(rig.read(LATCHED, LATCHED)).containsExactly("-channel-failed 2");

        rig.read(HOT, new Reading.Reset(), HOT);
        rig.crash();
        assertThat(rig.read(LATCHED, LATCHED)).containsExactly("-thermal-shutdown");
    }

    @Test
    void aFailedChannelThatIsSwitchedOffExplainsNoLatchAfterACrash() {
        Channels rest = Channels.first(5);
        rig.read(failing(5), DARK);
        rig.restart();

        assertThat(rig.read(new Reading.Answered(
                        new Health(Channels.NONE, rest, Sign.ABSENT, Sign.ABSENT, Sign.PRESENT, false), true)))
                .containsExactly("+fault");
    }

    @Test
    void anUnnamedFaultClearsOnlyOnceTheChipRunsWithoutIt() {
        assertThat(rig.read(LATCHED, DARK, STARTING, LATCHED, DARK)).containsExactly("+fault");
        assertThat(rig.read(HEALTHY)).containsExactly("-fault");
    }

    @Test
    void aFaultPinClearsAfterItHasStayedDown() {
        assertThat(rig.read(flags(Sign.UNKNOWN, Sign.UNKNOWN, Sign.PRESENT), STARTING))
                .containsExactly("+fault");
        rig.after(Conditions.LATCH_PROOF);

        assertThat(rig.read(STARTING)).containsExactly("-fault");
    }

    @Test
    void deratingLastsUntilTheChipIsReset() {
        rig.read(HOT, LATCHED, DARK, HEALTHY);
        rig.restart();
        assertThat(rig.display.derated).isTrue();

        assertThat(rig.read(new Reading.Reset(), HEALTHY)).containsExactly("+chip-reset");
        assertThat(rig.display.derated).isFalse();
        assertThat(rig.display.shown).isEmpty();
    }

    @Test
    void anAbsentOrWrongChipLeavesItsFaultsAsTheyWere() {
        Reading gone = new Reading.Unreachable("no answer");

        assertThat(rig.read(failing(2), gone, gone, new Reading.WrongChip("id 0x12"), failing(2)))
                .containsExactly("+channel-failed 2", "+unreachable", "+wrong-chip", "-unreachable", "-wrong-chip");
    }

    @Test
    void aFaultGoesWithItsChannelOrItsDisplay() {
        rig.read(failing(1, 5));
        rig.display.policy = new Probe.Policy(100, "i2c1", 1, false, Channels.first(4));
        assertThat(rig.after(Duration.ofSeconds(1))).containsExactly("-channel-failed 5");

        rig.watches.configurationDeleted("lobby");
        rig.watches.remove(rig.display);
        assertThat(rig.read()).containsExactly("-channel-failed 1");
    }
}
