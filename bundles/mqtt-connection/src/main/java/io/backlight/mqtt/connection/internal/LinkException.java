package io.backlight.mqtt.connection.internal;

import java.io.IOException;

/** The end of a link, in words that are fit for the log as they are. */
final class LinkException extends IOException {
    private final int reasonCode;

    LinkException(String message) {
        this(message, 0);
    }

    LinkException(String message, int reasonCode) {
        super(message);
        this.reasonCode = reasonCode;
    }

    /** The code with which the broker refused or ended the connection; 0 if it gave none. */
    static int reasonCodeOf(Throwable cause) {
        return cause instanceof LinkException link ? link.reasonCode : 0;
    }
}
