package io.backlight.mqtt.update.internal.protocol;

/** A request is not carried out, and has changed no bundle. */
public final class UpdateException extends Exception {
    private static final long serialVersionUID = 1L;

    public enum Code {
        INVALID_COMMAND,
        INVALID_PACKAGE,
        UNTRUSTED,
        TOO_LARGE,
        /** The package is not, or no longer, the one being received; or it did not arrive as it was sent. */
        NOT_RECEIVED,
        UNSUPPORTED,
        UNAVAILABLE,
        BUSY
    }

    private final Code code;

    public UpdateException(Code code, String message) {
        super(message);
        this.code = code;
    }

    public Code code() {
        return code;
    }
}
