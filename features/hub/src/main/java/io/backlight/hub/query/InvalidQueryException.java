package io.backlight.hub.query;

/** A request that cannot be answered as it is. The message says what would be right. */
public final class InvalidQueryException extends RuntimeException {
    public InvalidQueryException(String message) {
        super(message);
    }
}
