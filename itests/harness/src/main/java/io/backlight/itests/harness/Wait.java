package io.backlight.itests.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting on a condition, for far longer than it takes on a busy machine. */
public final class Wait {
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    private Wait() {}

    /** Asks at once and then every 50 ms, on the caller's thread. */
    public static ConditionFactory patiently() {
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50));
    }
}
