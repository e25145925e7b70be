package io.backlight.schedule.internal.rule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.shredzone.commons.suncalc.SunTimes;

/** What the sun does each day. Dawn and dusk are the ends of civil twilight, with the sun 6 degrees down. */
public enum SunEvent {
    DAWN(SunTimes.Twilight.CIVIL, true),
    SUNRISE(SunTimes.Twilight.VISUAL, true),
    SUNSET(SunTimes.Twilight.VISUAL, false),
    DUSK(SunTimes.Twilight.CIVIL, false);

    private static final Duration HALF_DAY = Duration.ofHours(12);
    private static final long DAY_SECONDS = 86_400;
    private static final int SECONDS_PER_DEGREE = 240;

    private final SunTimes.Twilight threshold;
    private final boolean morning;

    SunEvent(SunTimes.Twilight threshold, boolean morning) {
        this.threshold = threshold;
        this.morning = morning;
    }

    /**
     * The event that belongs to this day's noon, so a sunset may come after midnight.
     *
     * <p>In polar day the sun "rises" at its lowest and does not set; in polar night it "sets" at its highest and does
     * not rise. Those are the times that the real events were nearing, and a daily "off" is then still undone.
     */
    public Optional<Instant> on(LocalDate date, ZoneId zone, Place place) {
        Instant noon = solarNoon(date, zone, place);
        Instant start = morning ? noon.minus(HALF_DAY) : noon;
        SunTimes times = from(start, place).twilight(threshold).limit(HALF_DAY).execute();
        ZonedDateTime crossing = morning ? times.getRise() : times.getSet();
        if (crossing != null) {
            return Optional.of(crossing.toInstant().truncatedTo(ChronoUnit.SECONDS));
        }
        boolean alreadySo = morning ? times.isAlwaysUp() : times.isAlwaysDown();
        return alreadySo ? Optional.of(start) : Optional.empty();
    }

    /** The one nearest to the zone's noon, since a zone near the date line may be a whole day off its longitude. */
    private static Instant solarNoon(LocalDate date, ZoneId zone, Place place) {
        long onClock = date.atTime(LocalTime.NOON).atZone(zone).toEpochSecond();
        long intoUtcDay = DAY_SECONDS / 2 - Math.round(place.longitude() * SECONDS_PER_DEGREE);
        Instant mean = Instant.ofEpochSecond(
                intoUtcDay + DAY_SECONDS * Math.round((double) (onClock - intoUtcDay) / DAY_SECONDS));
        ZonedDateTime highest = from(mean.minus(Duration.ofHours(2)), place)
                .limit(Duration.ofHours(4))
                .execute()
                .getNoon();
        // At a pole the sun has no highest point.
        return highest == null ? mean : highest.toInstant().truncatedTo(ChronoUnit.SECONDS);
    }

    private static SunTimes.Parameters from(Instant start, Place place) {
        return SunTimes.compute().on(start.atZone(ZoneOffset.UTC)).at(place.latitude(), place.longitude());
    }
}
