package io.backlight.schedule.internal.rule;

import static io.backlight.itests.fuzz.Invariants.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.schedule.internal.timeline.Schedule;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;

public final class RuleTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("schedule-rule", FuzzTarget.KIB, RuleSyntaxException.class, RuleTargets::rule)
                .accepting(
                        "Mon-Fri 07:30 -> 80", "weekends, 12-24..01-02 at 7:30:15 p.m. => 12,5 % over 1h30m",
                        "2027-06-21 to 2027-7-1 & 02-29 sunset - 30 min \u2192 ambient", "every day midnight -> off")
                .refusing("Mon 12-25 24:01 -> 101"));
    }

    private static void rule(byte[] input) throws RuleSyntaxException {
        Rule rule = RuleParser.parse("a", new String(input, UTF_8));
        require(rule.percent() == null || (rule.percent() >= 0 && rule.percent() <= 100), "the level is 0 to 100");
        require(!rule.fade().isNegative() && rule.fade().toSeconds() <= 12 * 3600, "the fade is 0 to 12 h");
        // A day on which the clocks change, in the far north.
        new Schedule(null, ZoneId.of("Europe/Oslo"), new Place(69.6, 18.9), List.of(rule))
                .plan(LocalDate.of(2027, 3, 28));
    }
}
