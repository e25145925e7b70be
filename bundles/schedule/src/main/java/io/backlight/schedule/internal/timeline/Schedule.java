package io.backlight.schedule.internal.timeline;

import io.backlight.api.automation.Coverage;
import io.backlight.schedule.internal.rule.Place;
import io.backlight.schedule.internal.rule.Rule;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One checked schedule.
 *
 * @param place null if no rule needs the sun
 */
public record Schedule(
        Coverage coverage, ZoneId zone, @Nullable Place place, List<Rule> rules) {
    public Schedule {
        rules = List.copyOf(rules);
    }

    public boolean usesSensor() {
        return rules.stream().anyMatch(rule -> rule.percent() == null);
    }

    public DayPlan plan(LocalDate date) {
        Instant dayStart = date.atStartOfDay(zone).toInstant();
        Instant dayEnd = date.plusDays(1).atStartOfDay(zone).toInstant();
        List<RuleStart> starts = new RuleCalendar(this).startsAround(date);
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
}
