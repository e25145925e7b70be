package io.backlight.display.internal;

import static io.backlight.display.internal.Rig.command;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Reading;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A chip that loses what it was told. */
class RestoringTest {
    @TempDir
    Path data;

    private Rig rig;

    @BeforeEach
    void light() {
        rig = new Rig(data, "").start("phase=equal").lit(40);
    }

    @Test
    void aResetIsReportedAndUndoneByTheNextPollWithoutAFlash() {
        Object registers = rig.bus.request("{}").get("registers");
        rig.bus.request("{'reset':true}");
        rig.pass(100);
        assertThat(rig.history.levels()).containsExactly(0.0, 0.4);

        rig.pass(1000);
        assertThat(rig.readings).containsOnlyOnce(new Reading.Reset());
        assertThat(rig.bus.request("{}").get("registers")).isEqualTo(registers);
    }

    @Test
    void backsOffOnlyPastTenResetsAMinuteAndForgivesAQuietOne() {
        for (int reset = 0; reset < 10; reset++) {
            assertThat(darkMillisAfterReset()).isEqualTo(100);
        }
        assertThat(darkMillisAfterReset()).isBetween(1000, 1200);
        assertThat(darkMillisAfterReset()).isBetween(2000, 2200);

        rig.pass(61_000);
        assertThat(darkMillisAfterReset()).isEqualTo(100);
    }

    @Test
    void aDriftedRegisterIsPutBackByTheFullCheck() {
        rig.bus.request("{'write':{'0x00':51}}");
        rig.pass(3000);

        assertThat(rig.history.levels()).containsExactly(0.2, 0.4);
    }

    @Test
    void aChipThatWasUnpluggedIsRestored() {
        rig.bus.request("{'unplugged':true}");
        rig.pass(300);
        assertThat(rig.state().unavailable()).contains("does not answer");

        rig.bus.request("{'unplugged':false}");
        rig.pass(200);
        assertThat(rig.history.levels()).containsExactly(0.0, 0.4);
        assertThat(rig.state().available()).isTrue();
        assertThat(rig.readings).last().isInstanceOf(Reading.Answered.class);
    }

    @Test
    void anotherDeviceInItsPlaceIsNotWrittenTo() {
        rig.bus.request("{'reset':true,'chipId':18}");
        rig.pass(500);

        assertThat(rig.send(command().brightness(5))).isInstanceOf(Outcome.Refused.class);
        assertThat(rig.readings).isNotEmpty().allMatch(Reading.WrongChip.class::isInstance);
        assertThat(rig.history.writes()).isEmpty();
    }

    @Test
    void readingsWaitForAWatcherAndAFaultOutlastsAnyNumberOfHarmlessOnes() {
        rig.display().probe().watch(null);
        rig.bus.request("{'open':[2]}");
        rig.done(command().on(false));
        rig.bus.request("{'mend':'all'}");
        for (int toggle = 0; toggle < 500; toggle++) {
            rig.done(command().on(toggle % 2 == 0));
        }
        rig.display().probe().watch(rig.readings::add);

        assertThat(rig.readings).hasSize(256);
        assertThat(((Reading.Answered) rig.readings.get(0)).health().failed()).isEqualTo(Channels.of(2));
    }

    private int darkMillisAfterReset() {
        rig.bus.request("{'reset':true}");
        int millis = 0;
        for (; rig.light() == 0 && millis < 100_000; millis += 100) {
            rig.pass(100);
        }
        return millis;
    }
}
