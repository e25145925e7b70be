package io.backlight.api.journal;

import io.backlight.api.fault.Fault;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A change in a fault.
 *
 * @param time the wall clock, which orders nothing
 * @param display null for what concerns the whole gateway
 * @param raised false where the fault was cleared
 * @param count for dropped events, how many; for a damped fault, how many changes this one stands for
 * @param detail words for people
 */
public record Occurrence(
        Instant time,
        @Nullable String display,
        Fault fault,
        boolean raised,
        @Nullable Long count,
        @Nullable String detail) {}
