package io.backlight.display.internal.control;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** What one driver's chip object is handed, and what becomes of its readings. Confined to its lane, but for closing. */
final class ChipWiring implements Wiring {
    private static final long RECORDING_CHECK = TimeUnit.MILLISECONDS.toNanos(1);

    private final ChipAttachment attachment;
    private final DisplayParts parts;
    private final Pins pins;
    private final ResetBackoff resets;

    /** Answers from a chip that was lost count only if it then takes its values; else its fault would flap. */
    private final List<Reading> held = new ArrayList<>(0);

    private volatile boolean closed;
    private boolean inContact;
    private boolean writing;
    private boolean atLevelZero;

    /** Whether the thermal shutdown that the chip may still flag has been passed on. */
    private boolean shutdownPassed;

    ChipWiring(ChipAttachment attachment, DisplayParts parts, Pins pins) {
        this.attachment = attachment;
        this.parts = parts;
        this.pins = pins;
        resets = new ResetBackoff(parts.name(), parts.clock());
    }

    @Override
    public Bus bus() {
        return Objects.requireNonNull(attachment.bus());
    }

    @Override
    public Lane lane() {
        return attachment.lane();
    }

    @Override
    public Pins pins() {
        return pins;
    }

    @Override
    public void report(Reading reading) {
        if (reading instanceof Reading.Reset) {
            resets.noteReset();
        }
        if (reading instanceof Reading.Answered answered) {
            Health health = attachment.setup().layout().spread(answered.health());
            Reading whole = new Reading.Answered(health, answered.lit() && !atLevelZero);
            if (inContact) {
                pass(whole);
                return;
            }
            held.add(whole);
            // The writes that prove the contact may wipe a fault, so that cannot wait for them.
            if (parts.state().unavailable() == null
                    ? ReadingFeed.isEvidence(whole)
                    : parts.state().isNews(health)
                            || (health.thermalShutdown() == Health.Sign.PAST && !shutdownPassed)) {
                passHeld();
            }
        } else if (!(reading instanceof Reading.BusError) || !isEnding()) {
            pass(reading);
        }
    }

    ResetBackoff resets() {
        return resets;
    }

    /** While this is set, the driver's next write may wipe what it reports, so a report waits for the disk. */
    void setWriting(boolean value) {
        writing = value;
    }

    /** A chip that is switched on at a duty or current of 0 is no lit panel. */
    void setAtLevelZero(boolean value) {
        atLevelZero = value;
    }

    boolean isInContact() {
        return inContact;
    }

    void contactMade() {
        inContact = true;
        passHeld();
    }

    void contactLost(ChipException failure) {
        resets.noteFailure(failure);
        inContact = false;
        held.clear();
    }

    boolean isClosed() {
        return closed;
    }

    /** Whether a failure may come of software that is stopping, and so says nothing of the chip. */
    boolean isEnding() {
        Bus bus = attachment.bus();
        return closed || (bus != null && bus.isStopped());
    }

    void close() {
        closed = true;
    }

    private void passHeld() {
        held.forEach(this::pass);
        held.clear();
    }

    private void pass(Reading reading) {
        if (reading instanceof Reading.Answered answered) {
            shutdownPassed = switch (answered.health().thermalShutdown()) {
                case PRESENT, PAST -> true;
                case ABSENT -> false;
                case UNKNOWN -> shutdownPassed && answered.health().latch() != Health.Sign.ABSENT;
            };
        }
        if (parts.readings().add(reading) && writing) {
            while (parts.readings().isRecording()) {
                lane().pause(RECORDING_CHECK);
            }
        }
    }
}
