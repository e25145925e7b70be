package io.backlight.transport.sim.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;

/** Judges the configurations of simulated buses. */
@Component
public final class SimValidator implements ConfigValidator {
    @Override
    public String pid() {
        return SimConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(SimConfig.class, entry);
        BoardLayout.read(settings);
        return settings.problems();
    }

    @Override
    public Set<String> busesOffered(ConfigEntry entry) {
        return Set.of(entry.id().name());
    }

    @Override
    public int simulatedChips(ConfigEntry entry) {
        BoardLayout layout = BoardLayout.read(new Settings(SimConfig.class, entry));
        return Math.max(1, layout.muxes().size() * layout.muxPorts()) * layout.ganged();
    }
}
