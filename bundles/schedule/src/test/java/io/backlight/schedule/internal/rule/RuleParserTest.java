package io.backlight.schedule.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7:30 -> 80%                         | 07:30 -> 80
            07.30->80 %                         | 07:30 -> 80
            7h30 => 80                          | 07:30 -> 80
            7:30 pm -> 80                       | 19:30 -> 80
            7PM -> 80                           | 19:00 -> 80
            12:15 a.m. -> OFF                   | 00:15 -> 0
            12 pm -> 12,5                       | noon -> 12.5
            midnight → Ambient                  | 00:00 -> ambient
            mon-fri 7:30 -> 80                  | Mon,Tue,Wed,Thu,Fri 07:30 -> 80
            Monday to Friday at 7:30 -> 80      | weekdays 07:30 -> 80
            Mo – Fr 7:30 -> 80                  | weekdays 07:30 -> 80
            Fri-Mon 7:30 -> 80                  | Fri Sat Sun Mon 07:30 -> 80
            Saturdays and Sundays 9:00 -> 80    | weekends 09:00 -> 80
            every day 9:00 -> 80                | 09:00 -> 80
            12-24 - 1-2 9:00 -> 80              | 12-24..01-02 09:00 -> 80
            12-24-12-26, 05-01 9:00 -> 80       | 05-01,12-24..12-26 09:00 -> 80
            2027-6-1 to 2027-6-3 9:00 -> 80     | 2027-06-01..2027-06-03 09:00 -> 80
            Sunset - 30 min -> 40 over 1.5 hours| sunset-30m -> 40 over 1h30m
            Sun sunrise+1h -> 40 over 90s       | sunday sunrise+60m -> 40 over 1m 30s
            """)
    void takesARuleAsPeopleTypeIt(String typed, String plain) throws RuleSyntaxException {
        assertThat(RuleParser.parse("a", typed)).isEqualTo(RuleParser.parse("a", plain));
    }

    @Test
    void readsEveryPart() throws RuleSyntaxException {
        assertThat(RuleParser.parse("a", "Sat-Sun, 12-25, 2027-06-21 dusk-1h5m -> 40.5 over 10m"))
                .isEqualTo(new Rule(
                        "a",
                        new DaySet(
                                Set.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY),
                                Set.of(new DaySet.Yearly(MonthDay.of(12, 25), MonthDay.of(12, 25))),
                                Set.of(new DaySet.Dated(LocalDate.of(2027, 6, 21), LocalDate.of(2027, 6, 21)))),
                        new RuleTime.BySun(SunEvent.DUSK, Duration.ofMinutes(-65)),
                        40.5,
                        Duration.ofMinutes(10)));
        assertThat(RuleParser.parse("a", "19:30:15 -> off").time()).isEqualTo(new RuleTime.OnClock(70_215));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            07:30 80                        | it must be '[days] time -> level
            07:30 -> 80 -> 90               | it must be '[days] time -> level
            -> 80                           | does not end in a time
            Mon 7 -> 80                     | 'mon 7' does not end in a time
            12-25 -> off                    | does not end in a time
            07:30 Mon -> 80                 | does not end in a time
            25:00 -> 80                     | the time is '25:00'
            24:01 -> 80                     | the time is '24:01'
            7:60 -> 80                      | the time is '7:60'
            13:00 pm -> 80                  | the time is '13:00 pm'
            07:30 -> 101                    | the level is '101'
            07:30 -> -5                     | the level is '-5'
            07:30 -> +10                    | the level is '+10'
            07:30 ->                        | the level is ''
            07:30 -> 80 over 10             | the fade is '10'
            07:30 -> 80 over 10ms           | the fade is '10ms'
            07:30 -> 80 over 13h            | at most 12h
            sunset-30 -> 80                 | the offset is '30'
            Mon-Fry 07:30 -> 80             | 'fry' names no days
            S 07:30 -> 80                   | 's' names no days
            07:00-09:00 10:00 -> 80         | names no days
            25-12 07:30 -> 80               | the month before the day
            2027-02-29 07:30 -> 80          | is not in the calendar
            2027-03-02..2027-03-01 7:30 -> 8| ends before it begins
            0027-03-02 7:30 -> 8            | years must be 2000 to 2199
            Mon-Fri 06-01..08-31 7:30 -> 8  | one cannot narrow the other
            """)
    void saysWhatIsWrongWithARule(String typed, String message) {
        assertThatThrownBy(() -> RuleParser.parse("a", typed))
                .isInstanceOf(RuleSyntaxException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anyJumbleIsARuleOrIsRefusedInWords() {
        String[] pieces = {
            "mon",
            "-",
            "..",
            " ",
            " ",
            ",",
            "7",
            "12",
            "30",
            ":",
            "pm",
            "sunset",
            "+",
            "m",
            "h",
            "over",
            "2027",
            "99999999999"
        };
        Random random = new Random(1);
        int taken = 0;
        for (int i = 0; i < 20_000; i++) {
            String jumble = random.ints(random.nextInt(7), 0, pieces.length)
                    .mapToObj(n -> pieces[n])
                    .collect(Collectors.joining());
            try {
                RuleParser.parse(
                        "a",
                        List.of(jumble + " -> 5", jumble + " 7:30 -> 5", "7:30 -> " + jumble)
                                .get(i % 3));
                taken++;
            } catch (RuleSyntaxException e) {
                assertThat(e.getMessage()).contains(";");
            }
        }
        assertThat(taken).isPositive();
    }
}
