package io.backlight.display.internal.arbiter;

import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.KnownSource;
import io.backlight.display.internal.model.SourcePair;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * What the schedule and the sensor that are there now want of a display.
 *
 * @param demand null if it has neither
 * @param whileSensorIsAway what the schedule wants until a sensor is back; null without a schedule
 */
public record Offer(
        SourcePair sources,
        @Nullable Demand demand,
        @Nullable Demand whileSensorIsAway) {
    public static final Offer NONE = new Offer(SourcePair.NONE, null, null);

    private static final Demand AWAITED_SENSOR =
            new Demand(LevelSource.Kind.AMBIENT, Demand.NoLevel.PENDING, "its sensor is away", null, null);

    /** Asks the sources, and so throws whatever they do. */
    public static Offer of(DisplaySetup setup, Collection<LevelSource> all) {
        LevelSource schedule = find(LevelSource.Kind.SCHEDULE, setup, all);
        LevelSource sensor = find(LevelSource.Kind.AMBIENT, setup, all);
        SourcePair sources = new SourcePair(known(schedule, setup), known(sensor, setup));
        Demand sensed = sensor == null ? null : sensor.demand(null);
        return schedule == null
                ? new Offer(sources, sensed, null)
                : new Offer(sources, schedule.demand(sensed), schedule.demand(AWAITED_SENSOR));
    }

    /** The demand on a display that knows these sources. What is left while one is away does not speak for it. */
    @Nullable
    Demand demandOn(SourcePair known) {
        if (known.scheduleIsAway()) {
            return null;
        }
        return known.sensorIsAway() ? whileSensorIsAway : demand;
    }

    private static @Nullable LevelSource find(LevelSource.Kind kind, DisplaySetup setup, Collection<LevelSource> all) {
        return LevelSource.find(kind, setup.name(), setup.groups(), all).orElse(null);
    }

    private static @Nullable KnownSource known(@Nullable LevelSource source, DisplaySetup setup) {
        return source == null
                ? null
                : new KnownSource(source.name(), source.coverage().match(setup.name(), setup.groups()), null, false);
    }
}
