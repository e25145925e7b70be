package io.backlight.api.bus;

/** A transfer or a pin failed. The message names the cause and, where there is one, the remedy. */
public class BusException extends Exception {
    private static final long serialVersionUID = 1L;

    /** What went wrong, as far as a caller can act on it. */
    public enum Kind {
        /** Nothing acknowledged the address. */
        NO_ANSWER,
        /** The transfer broke off or was garbled; another try may succeed. */
        TRANSFER,
        /** The device file is missing, forbidden or taken; another try is of no use until someone mends that. */
        UNUSABLE
    }

    private final Kind kind;

    public BusException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
