package io.backlight.support.json;

/** Input that is not the JSON expected. The message is fit to show to whoever sent it. */
public final class JsonException extends Exception {
    private static final long serialVersionUID = 1L;

    public JsonException(String message) {
        super(message);
    }
}
