package io.backlight.api.journal;

import io.backlight.api.Text;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A change in a fault. Make one with {@link #raised(Instant, String, Fault)} or {@link #cleared} and the withers, which
 * carry components that later releases add.
 *
 * @param time the wall clock, which orders nothing
 * @param display null for what concerns the whole gateway
 * @param raised false where the fault was cleared
 * @param count for dropped events, how many; for a damped fault, how many changes this one stands for
 * @param detail words for people
 * @param source what it concerns where that is no display, as {@code bus:i2c1} or {@code ambient:roof}
 * @param unknownType how a later release described a type that this one reads as {@link FaultType#UNKNOWN}
 */
public record Occurrence(
        Instant time,
        @Nullable String display,
        Fault fault,
        boolean raised,
        @Nullable Long count,
        @Nullable String detail,
        @Nullable String source,
        @Nullable UnknownType unknownType) {

    /** An occurrence of a known type, with no source. */
    public Occurrence(
            Instant time,
            @Nullable String display,
            Fault fault,
            boolean raised,
            @Nullable Long count,
            @Nullable String detail) {
        this(time, display, fault, raised, count, detail, null, null);
    }

    public static Occurrence raised(Instant time, @Nullable String display, Fault fault) {
        return new Occurrence(time, display, fault, true, null, null);
    }

    public static Occurrence cleared(Instant time, @Nullable String display, Fault fault) {
        return new Occurrence(time, display, fault, false, null, null);
    }

    /** The type as payloads spell it, such as {@code chip-reset}; also for a type that this release does not know. */
    public String typeName() {
        return unknownType == null ? Text.keyword(fault.type()) : unknownType.name();
    }

    /** The type's severity; also for a type that this release does not know. */
    public FaultType.Severity severity() {
        return unknownType == null ? fault.type().severity() : unknownType.severity();
    }

    public Occurrence withCount(@Nullable Long value) {
        return new Occurrence(time, display, fault, raised, value, detail, source, unknownType);
    }

    public Occurrence withDetail(@Nullable String value) {
        return new Occurrence(time, display, fault, raised, count, value, source, unknownType);
    }

    public Occurrence withSource(@Nullable String value) {
        return new Occurrence(time, display, fault, raised, count, detail, value, unknownType);
    }

    public Occurrence withUnknownType(@Nullable UnknownType value) {
        return new Occurrence(time, display, fault, raised, count, detail, source, value);
    }

    /** The name and severity of an event type from a later release. */
    public record UnknownType(String name, FaultType.Severity severity) {}
}
