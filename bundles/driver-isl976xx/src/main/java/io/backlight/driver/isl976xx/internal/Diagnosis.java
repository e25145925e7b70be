package io.backlight.driver.isl976xx.internal;

import io.backlight.api.Channels;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;

/** Turns the status of a chip that is switched on into what it proves, reading 0x09 only where that can add to it. */
final class Diagnosis {
    private final Link link;
    private final Settling settling;
    private final boolean ganged;

    /** Whether the latch was set by a channel that is not ours, such as an unwired one that firmware left enabled. */
    private boolean strayLatch;

    Diagnosis(Link link, Settling settling, boolean ganged) {
        this.link = link;
        this.settling = settling;
        this.ganged = ganged;
    }

    void blameStrayChannels() {
        strayLatch = true;
    }

    /**
     * Judges a status.
     *
     * @param lastLook whether a write is about to erase the latch, so that what cannot be named must still be told
     */
    Health judge(Status status, Output shown, boolean lastLook) throws ChipException {
        strayLatch &= status.latched();
        Channels enabled = shown.channels();
        Channels failed = Channels.NONE;
        Channels working = Channels.NONE;
        Sign latch = status.latched() ? Sign.PRESENT : Sign.ABSENT;
        boolean measurable = shown.isShining() && !status.shutDown() && settling.mayBeRunning();
        if (measurable && status.channelOut()) {
            Channels running = running(enabled);
            if (isCredible(status, running, enabled.without(running)) && !hasJustStopped(status, running)) {
                failed = enabled.without(running);
                working = running;
            }
        } else if (measurable && status.lit() && ganged && settling.isRunning()) {
            // A gang reads as the AND of its chips: a healthy one hides the others' status bits, but not their
            // channels.
            working = running(enabled);
            // With nothing running, one chip has shut down as a whole, and nothing says why.
            latch = working.isEmpty() && !hasJustStopped(status, working) ? Sign.PRESENT : latch;
            failed = working.isEmpty() ? Channels.NONE : enabled.without(working);
        } else if (measurable && status.lit()) {
            working = enabled;
        }
        if (status.channelOut() && failed.isEmpty() && !lastLook) {
            // The channel will have a name once the chip is running, and the latch is then no fault of its own.
            latch = Sign.UNKNOWN;
        }
        return new Health(
                failed,
                settling.channelsProven() ? working : Channels.NONE,
                settling.sign(status.thermalShutdown(), shown.isShining()),
                settling.sign(status.overcurrent(), shown.isShining()),
                latch,
                strayLatch);
    }

    /** During start-up 0x09 means nothing, unless it names just as many channels as the status counts. */
    private boolean isCredible(Status status, Channels running, Channels missing) {
        boolean countsAgree = (missing.count() > 1) == status.channelsOut();
        if (!settling.isRunning()) {
            return countsAgree && !running.isEmpty();
        }
        return countsAgree || status.channelsOut() || ganged;
    }

    /** A chip that resets or shuts down between the status and 0x09 would seem to have lost every channel. */
    private boolean hasJustStopped(Status before, Channels running) throws ChipException {
        return running.isEmpty() && link.read(Register.STATUS) != before.bits();
    }

    private Channels running(Channels enabled) throws ChipException {
        return new Channels(link.read(Register.CHANNELS)).intersect(enabled);
    }
}
