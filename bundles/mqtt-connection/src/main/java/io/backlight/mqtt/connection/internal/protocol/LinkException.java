package io.backlight.mqtt.connection.internal.protocol;

import java.io.IOException;

/** The end of a link, in words that are fit for the log as they are. */
public final class LinkException extends IOException {
    private final transient BrokerAnswer answer;

    public LinkException(String message) {
        super(message);
        answer = BrokerAnswer.of(0);
    }

    public LinkException(String what, BrokerAnswer answer) {
        super(what + ": " + answer);
        this.answer = answer;
    }

    /** That with which the broker refused or ended the connection; its code is 0 if it gave none. */
    public static BrokerAnswer answerOf(Throwable cause) {
        return cause instanceof LinkException link ? link.answer : BrokerAnswer.of(0);
    }
}
