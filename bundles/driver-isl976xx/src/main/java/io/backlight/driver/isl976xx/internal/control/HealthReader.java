package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;

/** Reads the status of a chip that is switched on and says what it proves, reading 0x09 only where that can add to it. */
final class HealthReader {
    private final ChipRegisters registers;
    private final SettlingTimes settling;
    private final boolean ganged;

    /** The last status that the chip gave while it had anything to say. */
    private StatusBits status = StatusBits.HEALTHY;

    /** 0x09 as it last read with every channel settled, and the channels that were enabled then. */
    private int settledRunning = ChipRegisters.NOTHING;

    private Channels settledEnabled = Channels.NONE;

    /** Whether the latch was set by a channel that is not ours, such as an unwired one that firmware left enabled. */
    private boolean strayLatch;

    private Channels failed = Channels.NONE;
    private boolean thermalFlagged;
    private boolean stopped;
    private boolean stale;

    /** Whether the take-over saw channels run. That stands in for 0x09 until the first look that may read it. */
    private boolean foundRunning;

    /** When the latest reading of the status began. */
    private long lookedAt;

    /** Whether a string is known to have been out, and so could be reported as mended. */
    private boolean awaitsMending;

    HealthReader(ChipRegisters registers, SettlingTimes settling, boolean ganged) {
        this.registers = registers;
        this.settling = settling;
        this.ganged = ganged;
    }

    void adopt(LitChipSurvey.Finding finding) {
        StatusBits found = finding.status();
        foundRunning = finding.running();
        status = found.bits() == 0 ? StatusBits.HEALTHY : found;
        thermalFlagged = found.thermalShutdown();
        awaitsMending = found.channelOut();
        strayLatch = finding.strayFailed();
    }

    /**
     * Reads the status: one transfer, if it has not changed.
     *
     * @param lastLook whether a write is about to erase the latch
     */
    StatusBits readStatus(boolean lastLook) throws ChipException {
        boolean wasProven = settling.channelsProven(lookedAt);
        lookedAt = settling.now();
        // A status from before the chip could give up on a string is no reason to believe that it is mended.
        boolean premature = awaitsMending && !status.channelOut() && !wasProven && settling.channelsProven(lookedAt);
        int expected = stale || premature ? ChipRegisters.NOTHING : status.bits();
        StatusBits now = new StatusBits(
                lastLook ? registers.prove(Register.STATUS, expected) : registers.read(Register.STATUS, expected));
        if (now.latched() && !now.equals(status)) {
            // Another device's register 0x02 must not pass for faults.
            registers.identify();
        }
        // All zeros is what noise gives most readily, so it is never the expected value.
        status = now.bits() == 0 ? status : now;
        stale &= now.bits() == 0;
        awaitsMending = now.channelOut() || (awaitsMending && !settling.channelsProven(lookedAt));
        return now;
    }

    /** The chip has been off, so whatever it flagged before must be confirmed anew. */
    void restarted() {
        foundRunning = false;
        stale = !status.equals(StatusBits.HEALTHY);
    }

    /**
     * Judges a status.
     *
     * @param lastLook whether a write is about to erase the latch, so that what cannot be named must still be told
     */
    Health judge(StatusBits now, Output shown, boolean lastLook) throws ChipException {
        strayLatch &= now.latched();
        Channels enabled = shown.channels();
        boolean measurable = shown.isShining() && now.mayBeRunning() && settling.mayBeRunning(lookedAt);
        boolean asksChannels = now.channelOut() || now.thermalShutdown() || (ganged && settling.isRunning(lookedAt));
        if (!measurable || !asksChannels) {
            settledRunning = ChipRegisters.NOTHING;
        }
        Channels running = !measurable ? Channels.NONE : asksChannels ? running(enabled) : enabled;
        Sign thermal = judgeThermal(now, shown, running);
        if (ganged && shown.isShining() && !now.lit() && !now.thermalShutdown() && !now.overcurrent()) {
            return judgeStoppedGang();
        }
        noteRestart(now.overcurrent() || thermal == Sign.PRESENT);

        boolean told = measurable && !(running.isEmpty() && (now.thermalShutdown() || hasJustStopped(now)));
        failed = told ? nameFailed(now, enabled, running) : Channels.NONE;
        Sign latch = now.latched() ? Sign.PRESENT : Sign.ABSENT;
        if (told && ganged && running.isEmpty() && !now.channelOut() && settling.channelsProven(lookedAt)) {
            // One chip of the gang has shut down, though it keeps BL_STAT set.
            latch = Sign.PRESENT;
        }
        boolean unnamed = (now.channelOut() && failed.isEmpty()) || (now.thermalShutdown() && thermal == Sign.UNKNOWN);
        if (unnamed && !lastLook) {
            // The cause will have a name once the chip is running, and the latch is then no fault of its own.
            latch = Sign.UNKNOWN;
        }
        return new Health(
                failed,
                settling.channelsProven(lookedAt) ? running : Channels.NONE,
                thermal,
                settling.sign(now.overcurrent(), shown.isShining(), lookedAt),
                latch,
                strayLatch);
    }

    /** The channels that the last judgement named. */
    Channels failed() {
        return failed;
    }

    /** Unless the gang is still starting, one of its chips has shut down, and its neighbours hide why. */
    private Health judgeStoppedGang() {
        boolean down = settling.isRunning(lookedAt);
        stopped |= down;
        failed = Channels.NONE;
        Sign latch = down ? Sign.PRESENT : Sign.UNKNOWN;
        return new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, latch, strayLatch);
    }

    /** THRM_SHDN may stay set after the chip has restarted. The datasheets deem it on if BL_STAT and 0x09 say so. */
    private Sign judgeThermal(StatusBits now, Output shown, Channels running) {
        boolean flaggedBefore = thermalFlagged;
        thermalFlagged = now.thermalShutdown();
        foundRunning &= now.mayBeRunning() && !settling.mayBeRunning(lookedAt);
        if (!now.thermalShutdown()) {
            return settling.sign(false, shown.isShining(), lookedAt);
        }
        if (!running.isEmpty() || (foundRunning && flaggedBefore)) {
            return Sign.PAST;
        }
        boolean darkForOtherCause = now.overcurrent()
                || (now.lit() && (!shown.isShining() || !settling.channelsProven(lookedAt) || now.channelOut()));
        return flaggedBefore && darkForOtherCause ? Sign.UNKNOWN : Sign.PRESENT;
    }

    /** A chip that comes out of a shutdown takes its channels through a soft start again. */
    private void noteRestart(boolean stoppedNow) {
        if (stopped && !stoppedNow) {
            settling.channelsRestarted();
        }
        stopped = stoppedNow;
    }

    /** A channel that is still starting is missing from 0x09 too. It is named only if the status counts just those. */
    private Channels nameFailed(StatusBits now, Channels enabled, Channels running) {
        Channels missing = enabled.without(running);
        Channels settled = missing.without(settling.startingChannels(lookedAt));
        if (!now.channelOut()) {
            // A gang reads as the AND of its chips: a healthy one hides the others' status bits, but not their
            // channels.
            return ganged && !running.isEmpty() ? settled : Channels.NONE;
        }
        if (missing.count() == (now.channelsOut() ? 2 : 1) && !running.isEmpty() && !strayLatch && !ganged) {
            return missing;
        }
        return now.channelsOut() || ganged || settled.count() == 1 ? settled : Channels.NONE;
    }

    /** A chip that resets or shuts down between the status and 0x09 would seem to have lost every channel. */
    private boolean hasJustStopped(StatusBits before) throws ChipException {
        return registers.read(Register.STATUS) != before.bits();
    }

    private Channels running(Channels enabled) throws ChipException {
        boolean settled = settling.channelsProven(lookedAt);
        int bits = registers.read(
                Register.CHANNELS, settled && enabled.equals(settledEnabled) ? settledRunning : ChipRegisters.NOTHING);
        settledRunning = settled && bits != 0 ? bits : ChipRegisters.NOTHING;
        settledEnabled = enabled;
        return new Channels(bits).intersect(enabled);
    }
}
