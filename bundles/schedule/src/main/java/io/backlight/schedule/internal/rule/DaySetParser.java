package io.backlight.schedule.internal.rule;

import io.backlight.api.Text;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the days of a rule, given in lower case with single spaces. */
final class DaySetParser {
    private static final int FIRST_YEAR = 2000;
    private static final int LAST_YEAR = 2199;

    private static final Pattern WEEKDAYS = Pattern.compile("([a-z]+)\\.?(?:(?:-|\\.\\.)([a-z]+)\\.?)?");
    private static final Pattern YEARLY = range("(\\d\\d?)-(\\d\\d?)");
    private static final Pattern DATED = range("(\\d{4})-(\\d\\d?)-(\\d\\d?)");

    private final Set<DayOfWeek> weekdays = EnumSet.noneOf(DayOfWeek.class);
    private final Set<DaySet.Yearly> yearly = new HashSet<>();
    private final Set<DaySet.Dated> dated = new HashSet<>();

    private DaySetParser() {}

    static DaySet parse(String text) throws RuleSyntaxException {
        DaySetParser parser = new DaySetParser();
        String tight = text.replace("every day", "daily").replaceAll(" (?:to|-) | ?\\.\\. ?", "..");
        for (String entry : tight.split("[,;&]| and ", -1)) {
            List<String> items = Arrays.stream(entry.split(" "))
                    .filter(item -> !item.isEmpty())
                    .toList();
            for (String item : items) {
                parser.read(item);
            }
            if (items.stream()
                            .map(item -> WEEKDAYS.matcher(item).matches())
                            .distinct()
                            .count()
                    > 1) {
                throw new RuleSyntaxException(
                        Text.quote(entry.strip())
                                + " has weekdays and dates, but one cannot narrow the other; put a comma between them to mean both");
            }
        }
        DaySet days = new DaySet(parser.weekdays, parser.yearly, parser.dated);
        return days.weekdays().isEmpty()
                        && days.yearly().isEmpty()
                        && days.dated().isEmpty()
                ? DaySet.DAILY
                : days;
    }

    private static Pattern range(String end) {
        return Pattern.compile(end + "(?:(?:-|\\.\\.)" + end + ")?");
    }

    private void read(String item) throws RuleSyntaxException {
        Matcher names = WEEKDAYS.matcher(
                switch (item) {
                    case "daily", "everyday" -> "mon-sun";
                    case "weekday", "weekdays" -> "mon-fri";
                    case "weekend", "weekends" -> "sat-sun";
                    default -> item;
                });
        Matcher everyYear = YEARLY.matcher(item);
        Matcher once = DATED.matcher(item);
        try {
            if (names.matches()) {
                addWeekdays(weekday(names.group(1)), weekday(names.group(names.group(2) == null ? 1 : 2)));
            } else if (everyYear.matches()) {
                yearly.add(new DaySet.Yearly(
                        monthDay(everyYear, 1), monthDay(everyYear, everyYear.group(3) == null ? 1 : 3)));
            } else if (once.matches()) {
                addDates(item, date(once, 1), date(once, once.group(4) == null ? 1 : 4));
            } else {
                throw unknown(item);
            }
        } catch (DateTimeException e) {
            throw new RuleSyntaxException(Text.quote(item)
                    + " is not in the calendar; write the month before the day, as in 12-25 or 2027-12-25");
        }
    }

    private void addWeekdays(DayOfWeek first, DayOfWeek last) {
        for (DayOfWeek day = first; day != last; day = day.plus(1)) {
            weekdays.add(day);
        }
        weekdays.add(last);
    }

    private void addDates(String item, LocalDate first, LocalDate last) throws RuleSyntaxException {
        if (last.isBefore(first)) {
            throw new RuleSyntaxException(Text.quote(item) + " ends before it begins; put the earlier date first");
        }
        if (first.getYear() < FIRST_YEAR || last.getYear() > LAST_YEAR) {
            throw new RuleSyntaxException(
                    Text.quote(item) + " is too far off; years must be " + FIRST_YEAR + " to " + LAST_YEAR);
        }
        dated.add(new DaySet.Dated(first, last));
    }

    private static DayOfWeek weekday(String word) throws RuleSyntaxException {
        for (DayOfWeek day : DayOfWeek.values()) {
            if (word.length() >= 2 && (Text.keyword(day) + "s").startsWith(word)) {
                return day;
            }
        }
        throw unknown(word);
    }

    private static MonthDay monthDay(Matcher match, int group) {
        return MonthDay.of(Integer.parseInt(match.group(group)), Integer.parseInt(match.group(group + 1)));
    }

    private static LocalDate date(Matcher match, int group) {
        MonthDay day = monthDay(match, group + 1);
        return LocalDate.of(Integer.parseInt(match.group(group)), day.getMonth(), day.getDayOfMonth());
    }

    private static RuleSyntaxException unknown(String item) {
        return new RuleSyntaxException(
                Text.quote(item)
                        + " names no days; write them like Mon-Fri, Sat,Sun, 12-25, 12-24..01-02 or 2027-06-21, before the time");
    }
}
