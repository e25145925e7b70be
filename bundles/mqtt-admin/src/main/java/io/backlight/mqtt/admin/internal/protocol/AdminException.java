package io.backlight.mqtt.admin.internal.protocol;

/** A request is refused. The message is for its sender. */
public final class AdminException extends Exception {
    /** The {@code error.code} of the answer. */
    public enum Code {
        INVALID_COMMAND,
        UNKNOWN_DISPLAY,
        BUSY,
        DUPLICATE,
        UNSUPPORTED,
        UNAVAILABLE,
        TOO_LARGE
    }

    private final Code code;

    public AdminException(Code code, String message) {
        super(message);
        this.code = code;
    }

    public Code code() {
        return code;
    }
}
