package io.backlight.api.display;

/** Who decides a display's level. */
public enum Control {
    /** A command, or nobody. */
    MANUAL,
    SCHEDULE,
    AMBIENT,
    /** The level for when no broker can be reached. */
    FAILSAFE
}
