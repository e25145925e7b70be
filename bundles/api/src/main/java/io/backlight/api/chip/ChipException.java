package io.backlight.api.chip;

import io.backlight.api.fault.Reading;

/** A chip did not answer, is not the configured one, or did not take a value. The message names cause and remedy. */
public class ChipException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean wrongChip;

    private ChipException(String message, boolean wrongChip) {
        super(message);
        this.wrongChip = wrongChip;
    }

    public static ChipException unreachable(String message) {
        return new ChipException(message, false);
    }

    public static ChipException wrongChip(String message) {
        return new ChipException(message, true);
    }

    /** The failure as the fault monitor takes it. */
    public Reading reading() {
        return wrongChip ? new Reading.WrongChip(reason()) : new Reading.Unreachable(reason());
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
