package io.backlight.display.internal;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipPlan;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a display needs to reach its chip.
 *
 * @param bus null for a chip that has none
 * @param pinProviders by the pin's name
 */
record Attachment(SetupReader.Planned planned, @Nullable Bus bus, Lane lane, Map<String, Pins> pinProviders) {
    Setup setup() {
        return planned.setup();
    }

    ChipPlan plan() {
        return planned.plan();
    }

    List<String> route() {
        return bus == null ? List.of() : bus.route();
    }

    boolean uses(Object service) {
        return service.equals(bus) || service.equals(planned.driver()) || pinProviders.containsValue(service);
    }

    /** Whether a transfer to either chip would also reach the other. */
    boolean collidesWith(Attachment other) {
        int shared = Math.min(route().size(), other.route().size());
        return shared > 0
                && setup().address() == other.setup().address()
                && route().subList(0, shared).equals(other.route().subList(0, shared));
    }
}
