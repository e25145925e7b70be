package io.backlight.schedule.internal.timeline;

import io.backlight.schedule.internal.rule.Rule;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The time from one rule's start to the next one's.
 *
 * @param from the level that its fade starts from
 * @param end null if no rule is known to follow
 */
public record Stretch(
        RuleStart start, LevelMix from, @Nullable Instant end) {
    /** A fade is cut into legs, each of which costs a state message: none shorter than this, or than a percent point. */
    private static final Duration MIN_LEG = Duration.ofSeconds(30);

    public Rule rule() {
        return start.rule();
    }

    public LevelMix levelAt(Instant time) {
        Duration fade = rule().fade();
        double fraction = fade.isZero()
                ? 1
                : (double) Duration.between(start.time(), time).toMillis() / fade.toMillis();
        return from.toward(LevelMix.of(rule()), fraction);
    }

    /** When the level comes to rest, or the next rule cuts its fade short. */
    public Instant settles() {
        return end != null && end.isBefore(start.fadeEnd()) ? end : start.fadeEnd();
    }

    /** The end of the leg of the fade that runs at this time; empty once the level is at rest. */
    public Optional<Instant> legEnd(Instant time) {
        double points = from.distance(LevelMix.of(rule()));
        if (points == 0 || !time.isBefore(settles())) {
            return Optional.empty();
        }
        long legs = Math.max(1, Math.min(rule().fade().toSeconds() / MIN_LEG.toSeconds(), (long) points));
        long legMillis = (rule().fade().toMillis() + legs - 1) / legs;
        long done = Duration.between(start.time(), time).toMillis() / legMillis;
        Instant legEnd = start.time().plusMillis((done + 1) * legMillis);
        return Optional.of(legEnd.isAfter(settles()) ? settles() : legEnd);
    }
}
