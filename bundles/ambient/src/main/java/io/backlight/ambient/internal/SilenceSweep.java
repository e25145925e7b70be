package io.backlight.ambient.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Journal;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/**
 * Clears {@code sensor-silent} for sensors that were deleted or renamed while this bundle or the journal did not run.
 *
 * @param configured the sensors' names; empty while that cannot be told
 * @param done run on the lane once no sensor is silent, after which there is nothing to look for
 */
record SilenceSweep(
        Journal journal,
        Lane lane,
        InstantSource wallClock,
        Supplier<Optional<Set<String>>> configured,
        Runnable done) {
    /** How long a sensor must be without a configuration to count as deleted. */
    static final Duration MISSING_FOR = Duration.ofSeconds(5);

    void start() {
        lane.execute(Lane.Priority.POLL, () -> look(Set.of()));
    }

    private void look(Set<String> missingBefore) {
        Set<String> silent = SilenceEvents.silentIn(journal);
        if (silent.isEmpty()) {
            done.run();
            return;
        }
        Set<String> missing = new HashSet<>(silent);
        missing.removeAll(configured.get().orElse(silent));
        CompletionStage<Void> cleared = CompletableFuture.allOf(missing.stream()
                .filter(missingBefore::contains)
                .map(sensor -> new SilenceEvents(sensor, lane, wallClock)
                        .retire(journal)
                        .toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
        cleared.whenComplete(
                (nothing, failure) -> lane.schedule(Lane.Priority.POLL, MISSING_FOR.toNanos(), () -> look(missing)));
    }
}
