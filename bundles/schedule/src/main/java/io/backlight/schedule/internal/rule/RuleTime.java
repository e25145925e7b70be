package io.backlight.schedule.internal.rule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When in its day a rule begins. */
public sealed interface RuleTime {
    /** The moment on this day; empty if the sun does not do that then, or there is no place to see it from. */
    Optional<Instant> on(LocalDate date, ZoneId zone, @Nullable Place place);

    /**
     * A time on the clock. One that the change to summer time skips comes at that change, and one that comes twice
     * counts the first time, so rules keep their order.
     *
     * @param secondOfDay up to 86,400, for the end of the day
     */
    record OnClock(int secondOfDay) implements RuleTime {
        @Override
        public Optional<Instant> on(LocalDate date, ZoneId zone, @Nullable Place place) {
            LocalDateTime local = date.atStartOfDay().plusSeconds(secondOfDay);
            ZoneOffsetTransition change = zone.getRules().getTransition(local);
            return Optional.of(
                    change != null && change.isGap()
                            ? change.getInstant()
                            : local.atZone(zone).toInstant());
        }
    }

    /** A time by the sun. The offset may be negative. */
    record BySun(SunEvent event, Duration offset) implements RuleTime {
        @Override
        public Optional<Instant> on(LocalDate date, ZoneId zone, @Nullable Place place) {
            return place == null
                    ? Optional.empty()
                    : event.on(date, zone, place).map(time -> time.plus(offset));
        }
    }
}
