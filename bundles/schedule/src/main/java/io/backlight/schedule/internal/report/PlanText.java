package io.backlight.schedule.internal.report;

import io.backlight.api.Text;
import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.timeline.DayPlan;
import io.backlight.schedule.internal.timeline.Stretch;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A day's plan as lines for people. Times are in the schedule's zone. */
public final class PlanText {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

    private PlanText() {}

    /** A line {@code HH:MM <subject> <level> ...} for each change and subject, after comments that begin with {@code #}. */
    public static List<String> lines(String schedule, DayPlan plan, List<String> subjects) {
        List<String> lines = new ArrayList<>();
        lines.add("# Schedule " + schedule + " on " + Text.keyword(plan.date().getDayOfWeek()) + " " + plan.date()
                + " in " + plan.zone());
        if (plan.at(plan.start()).isEmpty()) {
            lines.add("# No rule has begun before this day, so the level is left as it is");
        }
        for (Stretch stretch : plan.stretches()) {
            Rule rule = stretch.rule();
            if (plan.isCarriedOver(stretch)) {
                lines.add("# The day begins under rule " + rule.name() + " of "
                        + LocalDate.ofInstant(stretch.start().time(), plan.zone()) + ": " + level(rule));
            } else {
                subjects.forEach(subject -> lines.add(clock(stretch.start().time(), plan.zone()) + " " + subject + " "
                        + level(rule) + "  (rule " + rule.name() + ")"));
            }
        }
        return lines;
    }

    static String clock(Instant time, ZoneId zone) {
        return CLOCK.format(time.atZone(zone));
    }

    private static String level(Rule rule) {
        Duration fade = rule.fade();
        return fade.isZero()
                ? rule.levelText()
                : rule.levelText() + " over " + part(fade.toHours(), "h") + part(fade.toMinutesPart(), "m")
                        + part(fade.toSecondsPart(), "s");
    }

    private static String part(long count, String unit) {
        return count == 0 ? "" : count + unit;
    }
}
