package io.backlight.itests.system.chaos;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What can befall the gateway in a round. {@link Disturber} says how. */
enum Disturbance {
    BUS_ERRORS(22),
    CHIP_RESET(16),
    LINK_CUT(12),
    FAILOVER(8),
    BROKER_RESTART(1),
    REFUSED_PUBLISHES(10),
    REFUSED_SUBSCRIPTIONS(3),
    MISSING_ACKNOWLEDGEMENTS(2),
    BUNDLE_SWAP(8),
    HALF_WRITTEN_FILE(4),
    REMOTE_CONFIGURATION(7),
    CLOCK_JUMP(4),
    UPDATE_OR_REVERT(2),
    FAILED_UPDATE(1),
    KILL(4),
    KILL_ON_TRIAL(1),
    RESTORED_DATA(1);

    /** How often it comes against the others: the more time it takes, the less. */
    private final int weight;

    Disturbance(int weight) {
        this.weight = weight;
    }

    /** Each that fits, as many times as it weighs. */
    static List<Disturbance> weighted(Predicate<Disturbance> fits) {
        return Stream.of(values())
                .filter(fits)
                .flatMap(kind -> Collections.nCopies(kind.weight, kind).stream())
                .toList();
    }

    boolean endsTheProcess() {
        return this == KILL || this == KILL_ON_TRIAL || this == RESTORED_DATA;
    }
}
