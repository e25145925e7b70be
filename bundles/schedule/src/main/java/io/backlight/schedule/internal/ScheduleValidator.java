package io.backlight.schedule.internal;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.support.automation.ConfiguredCoverage;
import io.backlight.support.automation.CoverageKeys;
import java.util.Collection;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Judges schedules' configurations. */
@Component
public final class ScheduleValidator implements ConfigValidator {
    @Override
    public String pid() {
        return ScheduleConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(ScheduleConfig.class, entry);
        ScheduleReader.read(entry, settings);
        CoverageKeys.refuseRivals(settings, ScheduleConfig.class, others);
        return settings.problems();
    }

    @Override
    public List<Problem> audit(ConfigEntry entry, Collection<ConfigEntry> all) {
        return ConfiguredCoverage.problems(LevelSource.Kind.SCHEDULE, ScheduleConfig.class, entry, all);
    }
}
