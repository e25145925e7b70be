package io.backlight.display.internal.model;

import org.jspecify.annotations.Nullable;

/** A display's schedule and its sensor. Each comes and goes with a bundle of its own, and so is waited for by itself. */
public record SourcePair(
        @Nullable KnownSource schedule, @Nullable KnownSource sensor) {
    public static final SourcePair NONE = new SourcePair(null, null);

    /** What is known after a look at those that are there now. */
    public SourcePair meeting(SourcePair present, long now) {
        return new SourcePair(
                KnownSource.after(schedule, present.schedule, now), KnownSource.after(sensor, present.sensor, now));
    }

    public boolean scheduleIsAway() {
        return schedule != null && schedule.awaySince() != null;
    }

    public boolean sensorIsAway() {
        return sensor != null && sensor.awaySince() != null;
    }

    /** Whether neither is there, nor waited for. */
    public boolean haveGone() {
        return (schedule == null || schedule.gone()) && (sensor == null || sensor.gone());
    }

    public boolean sharesANameWith(SourcePair other) {
        return sameName(schedule, other.schedule) || sameName(sensor, other.sensor);
    }

    /** How many nanoseconds until the wait for one ends; {@link Long#MAX_VALUE} if neither is away. */
    public long untilOneHasGone(long now) {
        return Math.min(
                schedule == null ? Long.MAX_VALUE : schedule.untilGone(now),
                sensor == null ? Long.MAX_VALUE : sensor.untilGone(now));
    }

    SourcePair timeless() {
        return new SourcePair(schedule == null ? null : schedule.timeless(), sensor == null ? null : sensor.timeless());
    }

    private static boolean sameName(@Nullable KnownSource one, @Nullable KnownSource other) {
        return one != null && other != null && one.name().equals(other.name());
    }
}
