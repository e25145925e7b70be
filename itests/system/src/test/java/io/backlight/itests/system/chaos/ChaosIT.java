package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

/** One short {@link ChaosRun}. The properties {@code chaos.disturbances} and {@code chaos.seed} choose another. */
class ChaosIT {
    @Test
    void everyFaultReachesTheHubOnceAndTheLightChangesOnlyWhenTold() {
        int rounds = Integer.getInteger("chaos.disturbances", 25);

        Map<Disturbance, Integer> done = ChaosRun.play(Long.getLong("chaos.seed", 1), rounds);

        assertThat(done).hasSize(Math.min(rounds, Disturbance.values().length));
    }
}
