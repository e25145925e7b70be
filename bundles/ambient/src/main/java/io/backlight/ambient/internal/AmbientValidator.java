package io.backlight.ambient.internal;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.support.automation.ConfiguredCoverage;
import io.backlight.support.automation.CoverageKeys;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Judges light sensors' configurations. It opens no device: one that is not there yet is a silent sensor. */
@Component
public final class AmbientValidator implements ConfigValidator {
    @Override
    public String pid() {
        return AmbientConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(AmbientConfig.class, entry);
        AmbientSettings.read(settings, Path.of(""));
        CoverageKeys.refuseRivals(settings, AmbientConfig.class, others);
        return settings.problems();
    }

    @Override
    public List<Problem> audit(ConfigEntry entry, Collection<ConfigEntry> all) {
        return ConfiguredCoverage.problems(LevelSource.Kind.AMBIENT, AmbientConfig.class, entry, all);
    }
}
