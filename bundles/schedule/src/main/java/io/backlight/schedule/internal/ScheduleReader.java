package io.backlight.schedule.internal;

import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.schedule.internal.rule.Place;
import io.backlight.schedule.internal.rule.Rule;
import io.backlight.schedule.internal.rule.RuleParser;
import io.backlight.schedule.internal.rule.RuleSyntaxException;
import io.backlight.schedule.internal.rule.RuleTime;
import io.backlight.schedule.internal.timeline.Schedule;
import io.backlight.support.automation.CoverageKeys;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a schedule's configuration, recording what is wrong in the settings. */
final class ScheduleReader {
    static final int MAX_RULES = 500;

    private static final String RULE_PREFIX = "rule.";

    private final Settings settings;
    private final List<Rule> rules = new ArrayList<>();

    private ScheduleReader(Settings settings) {
        this.settings = settings;
    }

    /** The result is of use only if the settings, which must be the entry's, have no problems afterwards. */
    static Schedule read(ConfigEntry entry, Settings settings) {
        ScheduleReader reader = new ScheduleReader(settings);
        Coverage coverage = CoverageKeys.read(settings);
        reader.readRules(entry);
        return new Schedule(coverage, reader.zone(), reader.place(), reader.rules);
    }

    private void readRules(ConfigEntry entry) {
        int given = 0;
        for (String key : entry.values().keySet()) {
            if (key.startsWith(RULE_PREFIX) && settings.optionalText(key).isPresent() && ++given <= MAX_RULES) {
                readRule(key, key.substring(RULE_PREFIX.length()), "", settings.text(key));
            }
        }
        int listed = 0;
        for (String text : settings.optionalText("rules").orElse("").split("[;\\n]", -1)) {
            if (!text.isBlank() && ++given <= MAX_RULES) {
                listed++;
                readRule("rules", "#" + listed, "rule " + listed + ": ", text.strip());
            }
        }
        if (given == 0) {
            settings.refuse("", "has no rule; add a line such as 'rule.open = Mon-Fri 07:30 -> 80'");
        } else if (given > MAX_RULES) {
            settings.refuse(
                    "", "has " + given + " rules; it may have " + MAX_RULES + ", so join days in lists and ranges");
        }
    }

    private void readRule(String key, String name, String where, String text) {
        try {
            Rule rule = RuleParser.parse(name, text);
            for (Rule other : rules) {
                boolean sameEffect = Objects.equals(other.percent(), rule.percent())
                        && other.fade().equals(rule.fade());
                if (other.time().equals(rule.time()) && other.days().equals(rule.days()) && !sameEffect) {
                    settings.refuse(
                            key,
                            where + "has the days and time of rule " + Text.quote(other.name()) + "; keep one of them");
                }
            }
            rules.add(rule);
        } catch (RuleSyntaxException e) {
            settings.refuse(key, where + e.getMessage());
        }
    }

    private ZoneId zone() {
        String name = settings.optionalText("zone").orElse(null);
        if (name == null) {
            return ZoneId.systemDefault();
        }
        Set<String> known = ZoneId.getAvailableZoneIds();
        String spelt = name.replace(' ', '_');
        try {
            return ZoneId.of(
                    known.stream().filter(spelt::equalsIgnoreCase).findAny().orElse(name));
        } catch (DateTimeException e) {
            String nearest = known.stream()
                    .filter(id -> id.toLowerCase(Locale.ROOT).endsWith("/" + spelt.toLowerCase(Locale.ROOT)))
                    .sorted()
                    .findFirst()
                    .orElseGet(() -> Text.nearest(spelt, known));
            settings.refuseValue("zone", "a time zone's name; the nearest is " + Text.quote(nearest));
            return ZoneOffset.UTC;
        }
    }

    private @Nullable Place place() {
        OptionalDouble latitude = settings.optionalDecimal("latitude", -90, 90);
        OptionalDouble longitude = settings.optionalDecimal("longitude", -180, 180);
        Optional<Rule> bySun = rules.stream()
                .filter(rule -> rule.time() instanceof RuleTime.BySun)
                .findFirst();
        if (bySun.isEmpty()) {
            return null;
        }
        for (String key : List.of("latitude", "longitude")) {
            if (!settings.has(key)) {
                settings.refuse(
                        key,
                        "is missing, and rule " + Text.quote(bySun.get().name())
                                + " goes by the sun; add it in degrees, negative for south and west");
            }
        }
        return new Place(latitude.orElse(0), longitude.orElse(0));
    }
}
