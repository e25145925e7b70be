package io.backlight.itests.fuzz;

/** Thrown by a target whose parser gives its refusal as a result, or in several ways. */
public final class InputRefusal extends Exception {
    public InputRefusal(String cause) {
        super(cause, null, false, false);
    }
}
