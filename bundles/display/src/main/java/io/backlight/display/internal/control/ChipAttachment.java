package io.backlight.display.internal.control;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipPlan;
import io.backlight.display.internal.config.SetupReader;
import io.backlight.display.internal.model.DisplaySetup;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a display needs to reach its chip.
 *
 * @param bus null for a chip that has none
 * @param pinProviders by the pin's name
 */
public record ChipAttachment(
        SetupReader.Planned planned, @Nullable Bus bus, Lane lane, Map<String, Pins> pinProviders) {
    public DisplaySetup setup() {
        return planned.setup();
    }

    public ChipPlan plan() {
        return planned.plan();
    }

    public List<String> route() {
        return bus == null ? List.of() : bus.route();
    }

    boolean uses(Object service) {
        return service.equals(bus) || service.equals(planned.driver()) || pinProviders.containsValue(service);
    }

    /** Whether a transfer to either chip would also reach the other. */
    public boolean collidesWith(ChipAttachment other) {
        int shared = Math.min(route().size(), other.route().size());
        return shared > 0
                && setup().address() == other.setup().address()
                && route().subList(0, shared).equals(other.route().subList(0, shared));
    }
}
