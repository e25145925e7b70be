package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.bus.Lane;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Writes the enabled channels to 0x09, and checks them as far as that register shows: only those that run, and late. */
final class ChannelMask {
    private static final long LOOK_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Three cycles of the slowest PWM: a mask that does not show by then is written once more. */
    private static final long REWRITE_NANOS = TimeUnit.MILLISECONDS.toNanos(30);

    /** What the running channels say of the mask. */
    private enum Evidence {
        AGREES,
        DIFFERS,
        /** Nothing, since the chip is not running. */
        STOPPED
    }

    private final ChipSettings plan;
    private final ChipRegisters registers;
    private final RegisterCache cache;
    private final SettlingTimes settling;
    private final Lane lane;

    /** The mask that the chip has been seen to hold, which it keeps while it is off. */
    private @Nullable Channels proven;

    private boolean justWritten;

    ChannelMask(ChipSettings plan, ChipRegisters registers, RegisterCache cache, SettlingTimes settling, Lane lane) {
        this.plan = plan;
        this.registers = registers;
        this.cache = cache;
        this.settling = settling;
        this.lane = lane;
    }

    /** The chip was found to hold this mask. */
    void adopt(Channels enabled) {
        cache.note(Register.CHANNELS, enabled.mask());
        proven = enabled;
    }

    /** A reset enables all channels; but in a gang, only one chip may have had it. */
    void chipWasReset() {
        proven = plan.ganged() == 1 ? Channels.first(plan.part().channelCount) : null;
    }

    void doubt() {
        proven = null;
    }

    void write(Channels wanted) throws ChipException {
        if (!cache.holds(Register.CHANNELS, wanted.mask())) {
            rewrite(wanted);
        }
    }

    /** As {@link #write}, to a chip that may have lost it unnoticed. */
    void rewrite(Channels wanted) throws ChipException {
        proven = wanted.equals(proven) ? proven : null;
        registers.write(Register.CHANNELS, wanted.mask());
        cache.note(Register.CHANNELS, wanted.mask());
        settling.channelsEnabled(wanted);
        justWritten = true;
    }

    /**
     * Waits until a shining chip shows the mask, and fails if it does not. A dark one is checked once it shines.
     * Returns false if one that should shine does not, which may be a reset.
     */
    boolean await(Output shown) throws ChipException {
        justWritten = false;
        if (isProven() || !shown.on() || shown.pwm() * shown.dc() == 0) {
            return true;
        }
        Channels wanted = shown.channels();
        lane.pause(settling.nanosUntilMayBeRunning());
        long start = lane.nanoTime();
        boolean rewritten = false;
        while (true) {
            Channels older = wanted.without(settling.channelsYoungerThan(2 * REWRITE_NANOS, settling.now()));
            int notYet = older.equals(wanted) ? ChipRegisters.NOTHING : older.mask();
            int bits = registers.proveUnless(Register.CHANNELS, wanted.mask(), notYet);
            if (bits == notYet) {
                lane.pause(LOOK_GAP_NANOS);
                continue;
            }
            Channels running = new Channels(bits);
            if (running.isEmpty() && !wanted.isEmpty() && (plan.mode() != DutyMode.SMBUS || plan.ganged() > 1)) {
                // The pin or the analog input may be holding the light at 0, or one chip of the gang be down.
                return false;
            }
            Evidence evidence = weigh(running, wanted);
            if (evidence != Evidence.DIFFERS) {
                proven = evidence == Evidence.AGREES ? wanted : null;
                return isProven();
            }
            long waited = lane.nanoTime() - start;
            if (rewritten && waited >= (hasOthers(running, wanted) ? 2 * REWRITE_NANOS : settling.settleNanos())) {
                throw registers.notTaken(Register.CHANNELS, wanted.mask(), running.mask());
            }
            if (!rewritten && waited >= REWRITE_NANOS) {
                registers.write(Register.CHANNELS, wanted.mask());
                rewritten = true;
            }
            lane.pause(LOOK_GAP_NANOS);
        }
    }

    /** As {@link #await}, but waits only if a channel runs that should not. Those that start late are left to a poll. */
    void glance(Output shown) throws ChipException {
        boolean due = justWritten && !isProven() && shown.isShining() && settling.mayBeRunning(settling.now());
        justWritten = false;
        Channels wanted = shown.channels();
        if (due && hasOthers(new Channels(registers.prove(Register.CHANNELS, wanted.mask())), wanted)) {
            await(shown);
        }
    }

    boolean isProven() {
        return proven != null;
    }

    /**
     * Whether the chip still holds the mask, as far as can be told just now.
     *
     * @param failed the channels just found to have failed
     */
    boolean matchesChip(Output shown, Channels failed) throws ChipException {
        Channels wanted = shown.channels();
        if (!shown.isShining()
                || !settling.channelsProven(settling.now())
                || !cache.holds(Register.CHANNELS, wanted.mask())) {
            return true;
        }
        Channels expected = wanted.without(failed);
        Channels running = new Channels(registers.read(Register.CHANNELS, expected.mask()));
        boolean matches = running.equals(expected) || weigh(running, wanted) != Evidence.DIFFERS;
        proven = matches ? wanted : null;
        return matches;
    }

    /** A channel may be missing because it failed or the chip stopped, but then the status says so. */
    private Evidence weigh(Channels running, Channels wanted) throws ChipException {
        if (hasOthers(running, wanted)) {
            return Evidence.DIFFERS;
        }
        int missing = wanted.without(running).count();
        if (missing == 0 || plan.ganged() > 1) {
            return Evidence.AGREES;
        }
        StatusBits status = new StatusBits(registers.read(Register.STATUS));
        if (!status.mayBeRunning() || (status.thermalShutdown() && running.isEmpty())) {
            return Evidence.STOPPED;
        }
        return status.channelsOut() || (status.channelOut() && missing == 1) ? Evidence.AGREES : Evidence.DIFFERS;
    }

    private static boolean hasOthers(Channels running, Channels wanted) {
        return !running.without(wanted).isEmpty();
    }
}
