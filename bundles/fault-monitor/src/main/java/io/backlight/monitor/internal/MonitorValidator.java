package io.backlight.monitor.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.monitor.cfg}. */
@Component
public final class MonitorValidator implements ConfigValidator {
    static int flapLimit(Settings settings) {
        return settings.integer("flap.limit", 0, 100_000);
    }

    @Override
    public String pid() {
        return MonitorConfig.PID;
    }

    @Override
    public boolean isFactory() {
        return false;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(MonitorConfig.class, entry);
        flapLimit(settings);
        return settings.problems();
    }
}
