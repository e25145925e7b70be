package io.backlight.display.internal;

import io.backlight.api.display.Outcome;

/** Why a command is not carried out. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final Outcome.Code code;

    private Refusal(Outcome.Code code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    static Refusal invalid(String message) {
        return new Refusal(Outcome.Code.INVALID_COMMAND, message);
    }

    static Refusal unsupported(String message) {
        return new Refusal(Outcome.Code.UNSUPPORTED, message);
    }

    Outcome outcome() {
        return new Outcome.Refused(code, String.valueOf(getMessage()));
    }
}
