package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip.Verdict;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;

/** Knows what a chip on a bus is putting out, and finds and reports what has happened to it since. */
final class ChipWatch {
    /** Switching off clears the latch. That proves nothing about what set it. */
    private static final Reading DARK = new Reading.Answered(
            new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, Sign.ABSENT, false), false);

    private final Wiring wiring;
    private final ControlRegister control;
    private final HealthReader healthReader;
    private final SettlingTimes settling;
    private final ChannelMask mask;
    private final OutputWriter writer;

    private Output shown = new Output(false, ChipSpec.FULL, ChipSpec.FULL, Channels.NONE);
    private StatusBits status = new StatusBits(0);

    ChipWatch(BusChipParts parts) {
        wiring = parts.wiring();
        control = parts.control();
        healthReader = parts.healthReader();
        settling = parts.settling();
        mask = parts.mask();
        writer = parts.writer();
    }

    Output shown() {
        return shown;
    }

    void shows(Output output) {
        shown = output;
    }

    /** As the last look found it. */
    StatusBits status() {
        return status;
    }

    /** Reads and reports the health of a chip that should be lit: one transfer, if it is well. */
    Verdict look(boolean lastLook) throws ChipException {
        status = healthReader.readStatus(lastLook);
        if (status.latched()) {
            control.latchSeen();
        }
        Verdict verdict = status.lit() ? Verdict.INTACT : checkControl();
        if (control.isLit()) {
            wiring.report(new Reading.Answered(healthReader.judge(status, shown, lastLook), true));
        }
        return verdict;
    }

    Verdict checkControl() throws ChipException {
        if (!control.refresh()) {
            return Verdict.INTACT;
        }
        shown = shown.switched(control.isLit());
        settling.started(shown.pwm());
        writer.forget();
        if (!control.is(Register.CONTROL_AT_RESET)) {
            return Verdict.DRIFTED;
        }
        mask.chipWasReset();
        wiring.report(new Reading.Reset());
        return Verdict.RESET;
    }

    void reportDark() {
        wiring.report(DARK);
    }
}
