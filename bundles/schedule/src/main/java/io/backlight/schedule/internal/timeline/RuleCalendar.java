package io.backlight.schedule.internal.timeline;

import io.backlight.schedule.internal.rule.DaySet;
import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.rule.RuleTime;
import io.backlight.schedule.internal.rule.SunEvent;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds when a schedule's rules begin. */
final class RuleCalendar {
    /** The sun and an offset can move a start this many days from the day that it belongs to. */
    private static final int SPILL_DAYS = 2;

    /** Fades that keep cutting each other short are followed back this far; the rest is under 0.001 points. */
    private static final int LEAD_IN_DAYS = 7;

    /** Any yearly date comes again within this time: 29 February skips the year 2100. */
    private static final int RECURRENCE_DAYS = 8 * 366;

    private final Schedule schedule;
    private final DaySet allDays;

    RuleCalendar(Schedule schedule) {
        this.schedule = schedule;
        allDays = DaySet.union(schedule.rules().stream().map(Rule::days).toList());
    }

    /** The starts near the date, with the nearest before and after them however far off. One for each moment. */
    List<RuleStart> startsAround(LocalDate date) {
        LocalDate first = nearestDayWithStart(date.minusDays(LEAD_IN_DAYS), -1).minusDays(SPILL_DAYS);
        LocalDate last = nearestDayWithStart(date.plusDays(1 + SPILL_DAYS), 1).plusDays(SPILL_DAYS);
        Map<Instant, RuleStart> byTime = new TreeMap<>();
        first.datesUntil(last.plusDays(1))
                .forEach(day -> startsOf(day).forEach(start -> byTime.put(start.time(), start)));
        return List.copyOf(byTime.values());
    }

    /** Looks back or ahead from a day, which it returns if there is nothing to find. */
    private LocalDate nearestDayWithStart(LocalDate from, int direction) {
        Stream<LocalDate> recurring =
                Stream.iterate(from, day -> day.plusDays(direction)).limit(RECURRENCE_DAYS);
        Comparator<LocalDate> nearestFirst = direction > 0 ? Comparator.naturalOrder() : Comparator.reverseOrder();
        Stream<LocalDate> fullDates = allDays.dated().stream()
                .map(range -> direction > 0 ? range.first() : range.last())
                .filter(day -> nearestFirst.compare(from, day) < 0)
                .sorted(nearestFirst);
        return Stream.concat(recurring, fullDates)
                .filter(day -> !startsOf(day).isEmpty())
                .findFirst()
                .orElse(from);
    }

    /** The starts of the rules that count on a day. Of those that fall on one moment, the winner comes last. */
    private List<RuleStart> startsOf(LocalDate day) {
        boolean dated = allDays.hasDate(day);
        if (!dated && !allDays.weekdays().contains(day.getDayOfWeek())) {
            return List.of();
        }
        ZoneId zone = schedule.zone();
        Map<SunEvent, Optional<Instant>> sunTimes = new HashMap<>();
        Function<SunEvent, Optional<Instant>> sun = event -> sunTimes.computeIfAbsent(
                event, unknown -> Optional.ofNullable(schedule.place()).flatMap(place -> event.on(day, zone, place)));
        return schedule.rules().stream()
                .filter(rule -> dated
                        ? rule.days().hasDate(day)
                        : rule.days().weekdays().contains(day.getDayOfWeek()))
                .flatMap(rule -> rule.time().on(day, zone, sun).map(time -> new RuleStart(time, rule)).stream())
                .filter(start -> dated || !allDays.hasDate(LocalDate.ofInstant(start.time(), zone)))
                .sorted(Comparator.comparing(
                        RuleStart::rule,
                        Comparator.comparingInt(RuleCalendar::secondOnClock)
                                .thenComparingInt(rule -> -rule.days().breadth(day))
                                .thenComparing(Rule::name)))
                .toList();
    }

    /** Orders the rules of a skipped hour, which all begin at its end. */
    private static int secondOnClock(Rule rule) {
        return rule.time() instanceof RuleTime.OnClock clock ? clock.secondOfDay() : -1;
    }
}
