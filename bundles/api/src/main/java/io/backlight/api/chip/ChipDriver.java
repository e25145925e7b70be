package io.backlight.api.chip;

import io.backlight.api.config.Settings;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** Service: a family of backlight chips. Thread-safe; touches no hardware. */
@ConsumerType
public interface ChipDriver {
    /** The names of the parts that it drives. */
    List<String> models();

    /**
     * Reads a display's chip keys: {@code chip}, {@code address}, {@code channels}, {@code mode}, the pins, and any of
     * its own. What is wrong with them is recorded in the settings, and the plan is then not to be attached.
     *
     * @return empty if {@code chip} names no part of this family; no other key has then been looked at
     */
    Optional<ChipPlan> plan(Settings settings);
}
