package io.backlight.schedule.internal.timeline;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One day of a schedule, from its first moment to just before {@code end}.
 *
 * @param stretches in order. The first is carried over from an earlier day, unless a rule begins with the day or none
 *     has begun before
 * @param following the first start after the day; null if none is known
 */
public record DayPlan(
        LocalDate date,
        ZoneId zone,
        Instant start,
        Instant end,
        List<Stretch> stretches,
        @Nullable Instant following) {
    public boolean contains(Instant time) {
        return !time.isBefore(start) && time.isBefore(end);
    }

    public boolean isCarriedOver(Stretch stretch) {
        return stretch.start().time().isBefore(start);
    }

    /** That of the latest rule at or before a time of this day; empty before the schedule's first rule. */
    public Optional<Stretch> at(Instant time) {
        return stretches.stream()
                .filter(stretch -> !stretch.start().time().isAfter(time))
                .reduce((earlier, later) -> later);
    }

    /** When the next rule begins after a time of this day. */
    public Optional<Instant> nextStart(Instant time) {
        return stretches.stream()
                .map(stretch -> stretch.start().time())
                .filter(time::isBefore)
                .findFirst()
                .or(() -> Optional.ofNullable(following));
    }
}
