package io.backlight.api.mqtt;

/** What became of a published message. Refusals are logged by the connection. */
public enum Delivery {
    /** The broker acknowledged it or, at QoS 0, it was written to the link. */
    ACCEPTED,
    /** The broker would not take it now, as when access is denied or a quota is used up. */
    REFUSED,
    /** It is larger than the broker takes; sending it again is of no use. */
    TOO_LARGE,
    /** The link was down or went down, or the queue was full. It may have arrived all the same. */
    LOST
}
