package io.backlight.cli.model;

/** Ends a command with a message for the user and an exit status. */
public final class VerbFailure extends Exception {
    /** A gateway or the broker said no, or there is no such thing. */
    public static final int REFUSED = 1;

    public static final int USAGE = 2;

    /** The broker or a gateway could not be heard, so what became of a command may be unknown. */
    public static final int NO_ANSWER = 3;

    private final int status;

    public VerbFailure(int status, String message) {
        super(message);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
