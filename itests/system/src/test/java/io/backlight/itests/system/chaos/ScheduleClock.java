package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.product.FakeWallClock;
import io.backlight.itests.harness.product.GatewayProcess;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A schedule with a level for each four hours of the day, and the gateway's clock, which jumps between them. */
final class ScheduleClock {
    private static final List<Integer> PERCENTS = List.of(25, 85, 45, 100, 65, 30);
    private static final int RULE_HOURS = 4;

    private final FakeWallClock clock;
    private int rule;

    ScheduleClock(GatewayProcess gateway) {
        clock = new FakeWallClock(gateway);
        setClock();
    }

    static String settings() {
        return IntStream.range(0, PERCENTS.size())
                .mapToObj(i -> "rule.r%d = %02d:00 -> %d".formatted(i, i * RULE_HOURS, PERCENTS.get(i)))
                .collect(Collectors.joining("\n", "zone = UTC\n", ""));
    }

    /** What the schedule says now. */
    int percent() {
        return PERCENTS.get(rule);
    }

    /** Forward or back, into the time of another rule. */
    void jump(Random random) {
        rule = (rule + 1 + random.nextInt(PERCENTS.size() - 1)) % PERCENTS.size();
        setClock();
    }

    /** Tomorrow, as the test's certificates hold from now for two days; and hours before the next rule. */
    private void setClock() {
        Instant now = Instant.now();
        Instant then = now.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(24L + (long) rule * RULE_HOURS));
        clock.shift(Duration.between(now, then.plusSeconds(600)));
    }
}
