package io.backlight.schedule.internal.timeline;

import io.backlight.schedule.internal.rule.Rule;
import java.time.Instant;

/** A rule beginning, once. */
public record RuleStart(Instant time, Rule rule) {
    Instant fadeEnd() {
        return time.plus(rule.fade());
    }
}
