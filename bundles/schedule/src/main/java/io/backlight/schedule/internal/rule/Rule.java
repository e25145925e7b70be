package io.backlight.schedule.internal.rule;

import io.backlight.api.Text;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One line of a schedule.
 *
 * @param name what follows {@code rule.} in its key
 * @param percent 0 for off; null where the light sensor sets the level
 * @param fade how long the way from the level before takes
 */
public record Rule(
        String name, DaySet days, RuleTime time, @Nullable Double percent, Duration fade) {
    /** The level as a rule spells it: {@code 80}, {@code off} or {@code ambient}. */
    public String levelText() {
        if (percent == null) {
            return "ambient";
        }
        return percent == 0 ? "off" : Text.number(percent);
    }
}
