package io.backlight.driver.isl976xx.internal;

import io.backlight.api.chip.ChipDriver;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

/** The family's entry in the service registry. */
@Component
public final class Isl976xxDriver implements ChipDriver {
    @Override
    public List<String> models() {
        return Arrays.stream(Part.values()).map(Part::name).toList();
    }

    @Override
    public Optional<ChipPlan> plan(Settings settings) {
        return Part.named(settings.text("chip")).map(part -> new Isl976xxPlan(ChipSettings.read(part, settings)));
    }
}
