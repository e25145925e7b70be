package io.backlight.api.display;

/** How a command ended. */
public sealed interface Outcome {
    /**
     * The chip took the values and read them back; for a fade, it began.
     *
     * @param superseded whether a newer command was folded over this one before it reached the chip
     */
    record Done(DisplayState state, boolean superseded) implements Outcome {}

    /** Nothing changed, and nothing will. */
    record Refused(Code code, String message) implements Outcome {}

    /** Why a command was refused. */
    enum Code {
        INVALID_COMMAND,
        UNKNOWN_DISPLAY,
        UNSUPPORTED,
        UNAVAILABLE,
        TOO_LARGE,
        BUSY
    }
}
