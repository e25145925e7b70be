package io.backlight.mqtt.sparkplug.internal.payload;

/** A message that is not carried out. The text says what was found and what would be right. */
public final class InvalidMessageException extends Exception {
    private static final long serialVersionUID = 1L;

    public InvalidMessageException(String message) {
        super(message);
    }
}
