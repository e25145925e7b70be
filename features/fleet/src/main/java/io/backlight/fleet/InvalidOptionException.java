package io.backlight.fleet;

/** Bad usage. The message names the option, and says what would be right. */
public final class InvalidOptionException extends RuntimeException {
    public InvalidOptionException(String message) {
        super(message);
    }
}
