package io.backlight.api.config;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** Service: the configurations in force, and changes to them that come from no file. Thread-safe; never blocks. */
@ProviderType
public interface Configurations {
    /** What is in force, secrets included. It leaves out what others wrote straight to Config Admin. */
    NavigableMap<ConfigId, ConfigEntry> inForce();

    /** What others wrote straight to Config Admin, as Kura does and Karaf's own files do. It runs, but is theirs to change. */
    default NavigableMap<ConfigId, ConfigEntry> external() {
        return Collections.emptyNavigableMap();
    }

    /** The configurations for which a {@link #change} stands in place of what their file says, or of its absence. */
    Set<ConfigId> overridden();

    /** The reasons for which {@link #change} would now refuse this, or none. */
    CompletionStage<List<Problem>> check(Collection<ConfigEntry> put, Set<ConfigId> delete);

    /**
     * Validates a change as a whole, then stores and applies it. Each part lasts, across restarts, until a value in its
     * file is edited or that file is added or deleted.
     *
     * @param put configurations to add, or to replace entirely
     * @return the reasons why nothing was changed, or none; or failure if it could not be stored or the service stopped
     */
    CompletionStage<List<Problem>> change(Collection<ConfigEntry> put, Set<ConfigId> delete);

    /**
     * As {@link #change}, for going back to configurations that ran before. They are not validated, since what they
     * need may be missing now, and they apply even if they cannot be stored, though the result is then a failure.
     *
     * @return none; or, with nothing changed, a problem for each simulated bus whose name a real bus has taken since
     */
    default CompletionStage<List<Problem>> restore(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return change(put, delete);
    }
}
