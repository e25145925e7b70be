package io.backlight.api.chip;

import io.backlight.api.Channels;
import java.util.List;
import java.util.function.UnaryOperator;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Talks to one chip. Called only on the wiring's lane, {@link #takeOver} first. After a {@link ChipException} it trusts
 * nothing that it wrote, so a later {@link #apply} puts everything right. Dropping it writes nothing.
 */
@ConsumerType
public interface Chip {
    /**
     * Finds out what the chip is doing, without changing its light.
     *
     * @param remembered the channels last switched on, for where the chip cannot tell
     */
    Found takeOver(Channels remembered) throws ChipException;

    /** Brings the chip to this output, never brighter on the way than at either end, and reads it back. */
    void apply(Output target) throws ChipException;

    /**
     * As {@link #apply}, for a step of a fade, blink or sequence, whose result nobody waits for. So it does not hold the
     * bus until the chip shows a change that takes time; a later {@link #poll} checks that.
     */
    default void step(Output target) throws ChipException {
        apply(target);
    }

    /**
     * Reads the chip's health and reports it.
     *
     * @param full whether also to compare every register with what was written
     */
    Verdict poll(boolean full) throws ChipException;

    /**
     * Tries the failed channels of a lit chip again, leaving the others lit.
     *
     * @param failed as last known; the chip may know better
     * @param wholeStrings adds to some channels those that must switch with them
     */
    void retry(Channels failed, UnaryOperator<Channels> wholeStrings) throws ChipException;

    /** Clears latched faults, which leaves the chip off until the next {@link #apply}. */
    void clear() throws ChipException;

    /** One line for each register, decoded by field. */
    List<String> dump() throws ChipException;

    /** Whether a chip is as it was left. */
    enum Verdict {
        INTACT,
        /** It lost its registers, and is dark. */
        RESET,
        /** Something else changed a register. */
        DRIFTED
    }

    /**
     * A chip as it was found.
     *
     * @param fresh whether it is as power-up leaves it, and not switched off on purpose
     * @param untuned whether it is lit with other settings than the user asked for; {@link #apply} mends that with no
     *     blink
     */
    record Found(Output output, boolean fresh, boolean untuned) {}
}
