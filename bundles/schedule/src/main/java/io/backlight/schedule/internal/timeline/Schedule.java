package io.backlight.schedule.internal.timeline;

import io.backlight.api.automation.Coverage;
import io.backlight.schedule.internal.rule.Place;
import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.rule.RuleTime;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One checked schedule.
 *
 * @param place null if no rule needs the sun
 */
public record Schedule(
        Coverage coverage, ZoneId zone, @Nullable Place place, List<Rule> rules) {
    /** The sun and an offset can move a start this many days from the day that it belongs to. */
    private static final int SPILL_DAYS = 2;

    /** Fades that keep cutting each other short are followed back this far; the rest is under 0.001 points. */
    private static final int LEAD_IN_DAYS = 7;

    /** Any yearly date comes again within this time: 29 February skips the year 2100. */
    private static final int RECURRENCE_DAYS = 8 * 366;

    public Schedule {
        rules = List.copyOf(rules);
    }

    public boolean usesSensor() {
        return rules.stream().anyMatch(rule -> rule.percent() == null);
    }

    public DayPlan plan(LocalDate date) {
        Instant dayStart = date.atStartOfDay(zone).toInstant();
        Instant dayEnd = date.plusDays(1).atStartOfDay(zone).toInstant();
        List<RuleStart> starts = startsAround(date);
        List<Stretch> stretches = new ArrayList<>();
        Stretch previous = null;
        for (int i = 0; i < starts.size(); i++) {
            RuleStart start = starts.get(i);
            if (!start.time().isBefore(dayEnd)) {
                return new DayPlan(date, zone, dayStart, dayEnd, stretches, start.time());
            }
            Instant end = i + 1 < starts.size() ? starts.get(i + 1).time() : null;
            previous = new Stretch(
                    start, previous == null ? LevelMix.of(start.rule()) : previous.levelAt(start.time()), end);
            if (end == null || end.isAfter(dayStart)) {
                stretches.add(previous);
            }
        }
        return new DayPlan(date, zone, dayStart, dayEnd, stretches, null);
    }

    /** The starts near the date, with the nearest before and after them however far off. One for each moment. */
    private List<RuleStart> startsAround(LocalDate date) {
        LocalDate first = nearestDayWithStart(date.minusDays(LEAD_IN_DAYS), -1).minusDays(SPILL_DAYS);
        LocalDate last = nearestDayWithStart(date.plusDays(1 + SPILL_DAYS), 1).plusDays(SPILL_DAYS);
        Map<Instant, RuleStart> byTime = new TreeMap<>();
        first.datesUntil(last.plusDays(1)).flatMap(this::startsOf).forEach(start -> byTime.put(start.time(), start));
        return List.copyOf(byTime.values());
    }

    /** Looks back or ahead from a day, which it returns if there is nothing to find. */
    private LocalDate nearestDayWithStart(LocalDate from, int direction) {
        Stream<LocalDate> recurring =
                Stream.iterate(from, day -> day.plusDays(direction)).limit(RECURRENCE_DAYS);
        Comparator<LocalDate> nearestFirst = direction > 0 ? Comparator.naturalOrder() : Comparator.reverseOrder();
        Stream<LocalDate> fullDates = rules.stream()
                .flatMap(rule -> rule.days().dated().stream())
                .map(range -> direction > 0 ? range.first() : range.last())
                .filter(day -> nearestFirst.compare(from, day) < 0)
                .sorted(nearestFirst);
        return Stream.concat(recurring, fullDates)
                .filter(day -> startsOf(day).findAny().isPresent())
                .findFirst()
                .orElse(from);
    }

    /** The starts of the rules that count on a day. Of those that fall on one moment, the winner comes last. */
    private Stream<RuleStart> startsOf(LocalDate day) {
        boolean dated = hasDatedRules(day);
        return rules.stream()
                .filter(rule -> dated
                        ? rule.days().hasDate(day)
                        : rule.days().weekdays().contains(day.getDayOfWeek()))
                .sorted(Comparator.comparingInt(Schedule::secondOnClock)
                        .thenComparing(rule -> -rule.days().breadth(day))
                        .thenComparing(Rule::name))
                .flatMap(rule -> rule.time().on(day, zone, place).map(time -> new RuleStart(time, rule)).stream())
                .filter(start -> dated || !hasDatedRules(LocalDate.ofInstant(start.time(), zone)));
    }

    private boolean hasDatedRules(LocalDate day) {
        return rules.stream().anyMatch(rule -> rule.days().hasDate(day));
    }

    /** Orders the rules of a skipped hour, which all begin at its end. */
    private static int secondOnClock(Rule rule) {
        return rule.time() instanceof RuleTime.OnClock clock ? clock.secondOfDay() : -1;
    }
}
