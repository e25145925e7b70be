package io.backlight.api.chip;

import java.util.OptionalDouble;
import org.osgi.annotation.versioning.ConsumerType;

/** One chip as configured. Immutable, and equal to another plan that would drive the chip alike. */
@ConsumerType
public interface ChipPlan {
    ChipSpec spec();

    /** The peak current of one channel at this DC level, where the board's values are known. */
    OptionalDouble milliamps(int dc);

    /** Makes the object that talks to the chip, without talking to it yet. */
    Chip attach(Wiring wiring);
}
