package io.backlight.api.fault;

import io.backlight.api.Channels;

/**
 * What one look at a chip proved. What it could not tell, as when the panel is dark or starting, is
 * {@link Sign#UNKNOWN} or in neither set of channels: that neither raises a fault nor clears one.
 *
 * @param failed channels seen to have failed
 * @param working channels seen to work
 * @param latch the chip's summary flag, or its fault pin. A latch outlasts its cause, so it is a fault of its own only
 *     if no cause has been seen since it was last {@link Sign#ABSENT}.
 * @param latchExplained whether the driver knows a harmless cause of the latch, such as an unwired channel
 */
public record Health(
        Channels failed, Channels working, Sign thermalShutdown, Sign overcurrent, Sign latch, boolean latchExplained) {
    /** A look that proved nothing. */
    public static final Health UNKNOWN =
            new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, Sign.UNKNOWN, false);

    /** Whether a condition holds. */
    public enum Sign {
        PRESENT,
        ABSENT,
        UNKNOWN,
        /** It held at some time since the latch was last down, and is over. */
        PAST
    }
}
