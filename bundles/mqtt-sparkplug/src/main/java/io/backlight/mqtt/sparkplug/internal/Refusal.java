package io.backlight.mqtt.sparkplug.internal;

/** A message that is not carried out. The text says what was found and what would be right. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
        super(message);
    }
}
