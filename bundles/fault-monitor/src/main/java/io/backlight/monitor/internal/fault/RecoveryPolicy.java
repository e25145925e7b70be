package io.backlight.monitor.internal.fault;

import io.backlight.api.Text;
import io.backlight.api.display.Command.Action;
import io.backlight.api.fault.Fault;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides when to retry one display's faults: a few times, ever more slowly, and then no more. Not thread-safe. */
public final class RecoveryPolicy {
    /** The wait before each try. */
    static final List<Duration> WAITS =
            List.of(Duration.ofSeconds(1), Duration.ofSeconds(3), Duration.ofSeconds(9), Duration.ofSeconds(27));

    /** How long a fault must stay away to earn a new set of tries. */
    public static final Duration FORGIVEN_AFTER = Duration.ofMinutes(10);

    private final Map<Fault, Integer> tries;

    /** When each fault last came, went or was tried. */
    private final Map<Fault, Long> since = new HashMap<>();

    RecoveryPolicy(Map<Fault, Integer> triesSoFar) {
        tries = new HashMap<>(triesSoFar);
    }

    Map<Fault, Integer> tries() {
        return Map.copyOf(tries);
    }

    void changed(Fault fault, long nowNanos) {
        since.put(fault, nowNanos);
    }

    /** Forgets the tries of faults that have stayed away. */
    void forgive(Set<Fault> active, long nowNanos) {
        tries.keySet().removeIf(fault -> !active.contains(fault) && hasWaited(fault, FORGIVEN_AFTER, nowNanos));
    }

    /** The try that is due, which is counted as made. */
    Optional<Attempt> due(Set<Fault> active, long nowNanos) {
        // Clearing restarts the chip, which tries its channels too.
        for (Action action : List.of(Action.CLEAR, Action.RETRY)) {
            int number = 0;
            for (Fault fault : active) {
                int made = tries.getOrDefault(fault, 0);
                if (remedy(fault) == action && made < WAITS.size() && hasWaited(fault, WAITS.get(made), nowNanos)) {
                    tries.put(fault, made + 1);
                    since.put(fault, nowNanos);
                    number = Math.max(number, made + 1);
                }
            }
            if (number > 0) {
                return Optional.of(new Attempt(action, number));
            }
        }
        return Optional.empty();
    }

    private boolean hasWaited(Fault fault, Duration wait, long nowNanos) {
        return nowNanos - since.computeIfAbsent(fault, unseen -> nowNanos) >= wait.toNanos();
    }

    /** A hot chip restarts by itself, and one that does not answer is tried at every poll. */
    private static @Nullable Action remedy(Fault fault) {
        return switch (fault.type()) {
            case CHANNEL_FAILED -> Action.RETRY;
            case OVERCURRENT, FAULT -> Action.CLEAR;
            default -> null;
        };
    }

    /** One try, numbered from 1. */
    public record Attempt(Action action, int number) {
        @Override
        public String toString() {
            return "automatic " + Text.keyword(action) + ", try " + number + " of " + WAITS.size()
                    + (number == WAITS.size() ? "; if the fault stays, it waits for a command" : "");
        }
    }
}
