package io.backlight.display.internal.model;

import io.backlight.api.display.Outcome;

/** Why a command is not carried out. */
public final class CommandRefusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final Outcome.Code code;

    private CommandRefusal(Outcome.Code code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    public static CommandRefusal invalid(String message) {
        return new CommandRefusal(Outcome.Code.INVALID_COMMAND, message);
    }

    public static CommandRefusal unsupported(String message) {
        return new CommandRefusal(Outcome.Code.UNSUPPORTED, message);
    }

    public static CommandRefusal unavailable(String message) {
        return new CommandRefusal(Outcome.Code.UNAVAILABLE, message);
    }

    public Outcome outcome() {
        return new Outcome.Refused(code, String.valueOf(getMessage()));
    }
}
