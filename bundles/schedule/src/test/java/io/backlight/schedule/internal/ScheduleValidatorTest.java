package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleValidatorTest {
    private static List<String> problems(List<ConfigEntry> others, String... lines) {
        return new ScheduleValidator()
                .validate(ScheduleFiles.entry("backlight.schedule-shop", lines), others).stream()
                        .map(Problem::toString)
                        .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            rule.night = 25:00 -> off       | rule.night: the time is '25:00'
            rules = 8:00 -> 1; 9:00 -> x    | rules: rule 2: the level is 'x'
            rule.same = 7:30 am -> 20       | rule.same: has the days and time of rule 'open'
            rule.dusk = sunset -> 20        | latitude: is missing, and rule 'dusk' goes by the sun
            zone = Berlin                   | zone: is 'Berlin'; it must be a time zone's name; the nearest is 'Europe/Berlin'
            zone = Europe/Berlim            | the nearest is 'Europe/Berlin'
            latitude = 91                   | latitude: is '91'
            groups = a/b                    | groups: 'a/b' cannot be a name
            rul.night = 23:00 -> off        | rul.night: is an unknown key
            """)
    void namesTheFileAndTheKey(String line, String problem) {
        assertThat(problems(List.of(), "displays = lobby", "rule.open = 07:30 -> 80", line))
                .first()
                .asString()
                .startsWith("backlight.schedule-shop.cfg: ")
                .contains(problem);
    }

    @Test
    void needsDisplaysAndARuleButNotTooMany() {
        assertThat(problems(List.of(), "zone = europe/berlin"))
                .hasSize(2)
                .anyMatch(text -> text.contains("displays: is missing"))
                .anyMatch(text -> text.contains("has no rule"));
        assertThat(problems(List.of(), "groups = all", "rules = " + "7:00 -> 5;".repeat(ScheduleReader.MAX_RULES + 1)))
                .singleElement()
                .asString()
                .contains("has 501 rules");
    }

    @Test
    void refusesADisplayThatAnotherScheduleNamesButNotOneThatASensorDoes() {
        List<ConfigEntry> others = List.of(
                ScheduleFiles.entry("backlight.schedule-hall", "displays = gate", "groups = all"),
                ScheduleFiles.entry("backlight.ambient-roof", "displays = lobby"));

        assertThat(problems(others, "displays = lobby", "rules = 7:00 -> 5")).isEmpty();
        assertThat(problems(others, "displays = lobby, gate", "rules = 7:00 -> 5"))
                .singleElement()
                .asString()
                .contains("displays: 'gate' is also in backlight.schedule-hall.cfg");
    }
}
