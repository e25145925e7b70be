package io.backlight.mqtt.sparkplug.internal.payload;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One named value.
 *
 * @param value of the class that the type names; null where there is none
 * @param unit empty where there is none
 */
public record Metric(String name, Type type, @Nullable Object value, boolean writable, String unit) {
    /** The data types in use, with the specification's numbers. */
    public enum Type {
        /** A {@link Long}. */
        INT64(4),
        DOUBLE(10),
        BOOLEAN(11),
        STRING(12),
        /** A {@link Long} of milliseconds since 1970. */
        DATE_TIME(13);

        final int code;

        Type(int code) {
            this.code = code;
        }
    }

    /** A metric at a moment. */
    public record Sample(Metric metric, Instant time, boolean historical) {}

    public static Metric of(String name, Type type, @Nullable Object value) {
        return new Metric(name, type, value, false, "");
    }

    public static Metric flag(String name, boolean value) {
        return of(name, Type.BOOLEAN, value);
    }

    public Metric writableIf(boolean condition) {
        return new Metric(name, type, value, condition, unit);
    }

    public Metric in(String engineeringUnit) {
        return new Metric(name, type, value, writable, engineeringUnit);
    }

    public Metric withValue(@Nullable Object other) {
        return new Metric(name, type, other, writable, unit);
    }

    public Sample at(Instant time) {
        return new Sample(this, time, false);
    }
}
