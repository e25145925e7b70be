package io.backlight.transport.pi4j.internal.config;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;

/** Judges the configurations of I2C buses. It opens no device, so a bus may be configured before it is there. */
@Component
public final class I2cValidator implements ConfigValidator {
    @Override
    public String pid() {
        return I2cConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(I2cConfig.class, entry);
        I2cAdapter adapter = I2cAdapter.read(settings);
        others.stream()
                .filter(other -> other.id().pid().equals(I2cConfig.PID))
                .map(other -> I2cAdapter.read(new Settings(I2cConfig.class, other)))
                .filter(adapter::isSameAs)
                .forEach(other -> settings.refuse(
                        "device",
                        adapter.device() + " is already the bus of " + other.fileName() + "; put its displays on bus "
                                + Text.quote(other.name())));
        return settings.problems();
    }

    @Override
    public Set<String> busesOffered(ConfigEntry entry) {
        return Set.of(entry.id().name());
    }
}
