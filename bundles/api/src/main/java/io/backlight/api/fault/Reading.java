package io.backlight.api.fault;

/** What a display has learnt from its chip: in a poll, or around a command. */
public sealed interface Reading {
    /** The right chip answered. */
    record Answered(Health health, boolean lit) implements Reading {}

    /** The chip did not answer, even when tried again, or its bus has stayed away. */
    record Unreachable(String reason) implements Reading {}

    /** Something answered that is not the configured chip. */
    record WrongChip(String reason) implements Reading {}

    /** The chip was found to have lost its registers, and with them its latch and any derating. Once for each reset. */
    record Reset() implements Reading {}

    /** The backlight went from off to on. */
    record Started() implements Reading {}

    /** One transfer failed, whether or not the next try succeeded. */
    record BusError() implements Reading {}

    /** One read gave a value that further reads contradicted. Nothing was made of that value. */
    record Unconfirmed() implements Reading {}

    /**
     * The chip is as power-up leaves it, so it is not derated. That is no event by itself: where the chip should have
     * been lit, a {@link Reset} follows at once, which may be one that a process reported just before it was killed.
     */
    record Fresh() implements Reading {}
}
