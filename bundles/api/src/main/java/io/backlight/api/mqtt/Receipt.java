package io.backlight.api.mqtt;

/**
 * A {@link Delivery} with its cause.
 *
 * @param permanent whether the broker objects to the message itself, to its size or its content, so that no quota or
 *     permission would get it through
 * @param reason why it was refused, in words for an operator; otherwise empty
 */
public record Receipt(Delivery delivery, boolean permanent, String reason) {
    /** With no cause known. */
    public static Receipt of(Delivery delivery) {
        return new Receipt(delivery, delivery == Delivery.TOO_LARGE, "");
    }
}
