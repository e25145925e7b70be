package io.backlight.schedule.internal.rule;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.Optional;
import java.util.function.Function;

/** When in its day a rule begins. */
public sealed interface RuleTime {
    /** The moment on this day, given the times of the day's sun; empty if the sun does not do that then. */
    Optional<Instant> on(LocalDate date, ZoneId zone, Function<SunEvent, Optional<Instant>> sun);

    /**
     * A time on the clock. One that the change to summer time skips comes at that change, and one that comes twice
     * counts the first time, so rules keep their order.
     *
     * @param secondOfDay up to 86,400, for the end of the day
     */
    record OnClock(int secondOfDay) implements RuleTime {
        @Override
        public Optional<Instant> on(LocalDate date, ZoneId zone, Function<SunEvent, Optional<Instant>> sun) {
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
        public Optional<Instant> on(LocalDate date, ZoneId zone, Function<SunEvent, Optional<Instant>> sun) {
            return sun.apply(event).map(time -> time.plus(offset));
        }
    }
}
