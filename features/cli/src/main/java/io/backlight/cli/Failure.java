package io.backlight.cli;

/** Ends a command with a message for the user and an exit status. */
final class Failure extends Exception {
    /** A gateway or the broker said no, or there is no such thing. */
    static final int REFUSED = 1;

    static final int USAGE = 2;

    /** The broker or a gateway could not be heard, so what became of a command may be unknown. */
    static final int NO_ANSWER = 3;

    private final int status;

    Failure(int status, String message) {
        super(message);
        this.status = status;
    }

    int status() {
        return status;
    }
}
