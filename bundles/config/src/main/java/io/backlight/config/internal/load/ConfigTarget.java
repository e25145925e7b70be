package io.backlight.config.internal.load;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.validation.ValidatorSet;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;

/** The framework as the {@link ConfigLoader} sees it. Called on the loader's lane. */
public interface ConfigTarget {
    ValidatorSet rules();

    /** Whether the framework is still starting its bundles. */
    boolean isStarting();

    /** Our configurations that were edited in Config Admin, as from Karaf's shell. Comes before each {@link #apply}. */
    List<ConfigEntry> edits() throws IOException;

    /** What others have made in Config Admin. Any thread may call it. */
    NavigableMap<ConfigId, ConfigEntry> external();

    /** Makes Config Admin hold these configurations, but leaves those in {@code except} as they are. */
    void apply(NavigableMap<ConfigId, ConfigEntry> inForce, Set<ConfigId> except) throws IOException;

    void show(List<Problem> problems);
}
