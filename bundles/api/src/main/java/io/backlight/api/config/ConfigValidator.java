package io.backlight.api.config;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Whiteboard service: judges the configurations of one PID before they apply. It touches no hardware and no network,
 * and may be called from any thread.
 */
@ConsumerType
public interface ConfigValidator {
    /** The PID or factory PID. */
    String pid();

    /** Whether configurations of this PID have names. */
    default boolean isFactory() {
        return true;
    }

    /**
     * Finds every reason to refuse the entry.
     *
     * @param others the configurations, of all PIDs, beside which it would run
     */
    List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others);

    /**
     * Finds what a valid entry names in vain. That is no reason to refuse it, but a check of the files reports it.
     *
     * @param all the configurations of all PIDs, this one among them
     */
    default List<Problem> audit(ConfigEntry entry, Collection<ConfigEntry> all) {
        return List.of();
    }

    /** The names of the buses that a valid entry provides. */
    default Set<String> busesOffered(ConfigEntry entry) {
        return Set.of();
    }

    /** The bus that a valid entry names under the key {@code bus}. */
    default Optional<String> busNeeded(ConfigEntry entry) {
        return Optional.empty();
    }

    /** How many chips a valid entry simulates. A bus that simulates any may not have the name of one that does not. */
    default int simulatedChips(ConfigEntry entry) {
        return 0;
    }
}
