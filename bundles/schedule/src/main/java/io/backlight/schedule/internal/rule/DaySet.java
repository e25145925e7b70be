package io.backlight.schedule.internal.rule;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;

/** The days that a rule is for: any of its weekdays, yearly dates and full dates. */
public record DaySet(Set<DayOfWeek> weekdays, Set<Yearly> yearly, Set<Dated> dated) {
    public static final DaySet DAILY = new DaySet(EnumSet.allOf(DayOfWeek.class), Set.of(), Set.of());

    public DaySet {
        weekdays = Set.copyOf(weekdays);
        yearly = Set.copyOf(yearly);
        dated = Set.copyOf(dated);
    }

    /** Days of every year, both ends included. They may run over New Year. */
    public record Yearly(MonthDay first, MonthDay last) {
        boolean contains(LocalDate date) {
            MonthDay day = MonthDay.from(date);
            return first.isAfter(last)
                    ? !day.isBefore(first) || !day.isAfter(last)
                    : !day.isBefore(first) && !day.isAfter(last);
        }
    }

    /** Days that come once, both ends included. */
    public record Dated(LocalDate first, LocalDate last) {
        boolean contains(LocalDate date) {
            return !date.isBefore(first) && !date.isAfter(last);
        }
    }

    /** The days that any of the sets has. */
    public static DaySet union(Collection<DaySet> sets) {
        return new DaySet(
                sets.stream().flatMap(set -> set.weekdays.stream()).collect(Collectors.toSet()),
                sets.stream().flatMap(set -> set.yearly.stream()).collect(Collectors.toSet()),
                sets.stream().flatMap(set -> set.dated.stream()).collect(Collectors.toSet()));
    }

    /** Whether it has the day by its date, and not merely by its weekday. */
    public boolean hasDate(LocalDate date) {
        for (Yearly range : yearly) {
            if (range.contains(date)) {
                return true;
            }
        }
        return hasFullDate(date);
    }

    /** How widely it names a day that it has: 0 by a full date, 1 by a yearly one, and more the more weekdays. */
    public int breadth(LocalDate date) {
        if (hasFullDate(date)) {
            return 0;
        }
        return hasDate(date) ? 1 : 1 + weekdays.size();
    }

    private boolean hasFullDate(LocalDate date) {
        for (Dated range : dated) {
            if (range.contains(date)) {
                return true;
            }
        }
        return false;
    }
}
