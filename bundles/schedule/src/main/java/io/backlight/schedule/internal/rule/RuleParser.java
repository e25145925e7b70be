package io.backlight.schedule.internal.rule;

import io.backlight.api.Text;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a rule as people type it. */
public final class RuleParser {
    private static final int MAX_LENGTH = 1000;
    private static final Duration MAX_SPAN = Duration.ofHours(12);

    private static final Pattern ARROW = Pattern.compile(" ?(?:--?>|=>|\u2192) ?");
    private static final Pattern CLOCK_TIME =
            Pattern.compile("(?:^| )(?:at )?((\\d{1,2})(?:[:.h](\\d\\d)(?:[:.](\\d\\d))?)? ?(?:([ap])\\.?m\\.?|h)?)$");
    private static final Pattern NAMED_TIME = Pattern.compile("(?:^| )(?:at )?(noon|midnight)$");
    private static final Pattern SUN_TIME =
            Pattern.compile("(?:^| )(?:at )?(sunrise|sunset|dawn|dusk)(?: ?([+-]) ?(.*))?$");
    private static final Pattern LEVEL = Pattern.compile("(\\d{1,3}(?:[.,]\\d{1,2})?) ?(?:%|percent)?");
    private static final Pattern SPAN_PART =
            Pattern.compile(" ?(\\d{1,5}(?:[.,]\\d{1,2})?) ?(hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)");

    private RuleParser() {}

    public static Rule parse(String name, String typed) throws RuleSyntaxException {
        if (typed.length() > MAX_LENGTH) {
            throw new RuleSyntaxException("is over " + MAX_LENGTH + " characters long; split it into several rules");
        }
        String text = typed.toLowerCase(Locale.ROOT)
                .replaceAll("[\\p{Pd}\u2212]", "-")
                .replaceAll("\\h+", " ")
                .strip();
        String[] sides = ARROW.split(text, -1);
        if (sides.length != 2) {
            throw new RuleSyntaxException("is " + Text.quote(typed)
                    + "; it must be '[days] time -> level [over duration]', as in 'Mon-Fri 07:30 -> 80'");
        }
        String[] levelAndFade = sides[1].split(" ?\\bover ?", 2);
        Double percent = percent(levelAndFade[0]);
        Duration fade = levelAndFade.length > 1 ? span("fade", levelAndFade[1]) : Duration.ZERO;

        Matcher sun = SUN_TIME.matcher(sides[0]);
        Matcher named = NAMED_TIME.matcher(sides[0]);
        Matcher clock = CLOCK_TIME.matcher(sides[0]);
        RuleTime time;
        int daysEnd;
        if (sun.find()) {
            time = sunTime(sun);
            daysEnd = sun.start();
        } else if (named.find()) {
            time = new RuleTime.OnClock(named.group(1).equals("noon") ? LocalTime.NOON.toSecondOfDay() : 0);
            daysEnd = named.start();
        } else if (clock.find() && (clock.group(3) != null || clock.group(5) != null)) {
            time = clockTime(clock);
            daysEnd = clock.start();
        } else {
            throw new RuleSyntaxException(Text.quote(sides[0])
                    + " does not end in a time; write one like 07:30, 7:30 pm, sunrise, sunset-30m, dawn or dusk");
        }
        return new Rule(name, DaySetParser.parse(sides[0].substring(0, daysEnd)), time, percent, fade);
    }

    private static @Nullable Double percent(String text) throws RuleSyntaxException {
        if (text.equals("ambient")) {
            return null;
        }
        Matcher level = LEVEL.matcher(text.equals("off") ? "0" : text);
        if (!level.matches() || decimal(level.group(1)) > 100) {
            throw new RuleSyntaxException("the level is " + Text.quote(text)
                    + "; it must be 0 to 100, off or ambient, and may be followed by a fade such as 'over 10m'");
        }
        return decimal(level.group(1));
    }

    private static RuleTime sunTime(Matcher sun) throws RuleSyntaxException {
        Duration offset = sun.group(2) == null ? Duration.ZERO : span("offset", sun.group(3));
        return new RuleTime.BySun(
                SunEvent.valueOf(sun.group(1).toUpperCase(Locale.ROOT)),
                "-".equals(sun.group(2)) ? offset.negated() : offset);
    }

    private static RuleTime clockTime(Matcher clock) throws RuleSyntaxException {
        int hour = Integer.parseInt(clock.group(2));
        int minute = Integer.parseInt(Objects.requireNonNullElse(clock.group(3), "0"));
        int second = Integer.parseInt(Objects.requireNonNullElse(clock.group(4), "0"));
        String half = clock.group(5);
        boolean legalHour = half == null ? hour < 24 || (hour == 24 && minute + second == 0) : hour >= 1 && hour <= 12;
        if (!legalHour || minute > 59 || second > 59) {
            throw new RuleSyntaxException("the time is " + Text.quote(clock.group(1))
                    + "; it must be 00:00 to 24:00, or 1:00 to 12:59 with am or pm");
        }
        if (half != null) {
            hour = hour % 12 + (half.equals("p") ? 12 : 0);
        }
        return new RuleTime.OnClock((hour * 60 + minute) * 60 + second);
    }

    private static Duration span(String what, String text) throws RuleSyntaxException {
        Matcher part = SPAN_PART.matcher(text);
        double seconds = 0;
        int end = 0;
        while (part.region(end, text.length()).lookingAt()) {
            int unit = switch (part.group(2).charAt(0)) {
                case 'h' -> 3600;
                case 'm' -> 60;
                default -> 1;
            };
            seconds += decimal(part.group(1)) * unit;
            end = part.end();
        }
        if (end == 0 || end < text.length() || seconds > MAX_SPAN.toSeconds()) {
            throw new RuleSyntaxException("the " + what + " is " + Text.quote(text)
                    + "; it must be a time with its unit, like 45s, 10m or 1h30m, of at most " + MAX_SPAN.toHours()
                    + "h");
        }
        return Duration.ofSeconds(Math.round(seconds));
    }

    private static double decimal(String digits) {
        return Double.parseDouble(digits.replace(',', '.'));
    }
}
