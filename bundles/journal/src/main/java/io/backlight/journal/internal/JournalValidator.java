package io.backlight.journal.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.journal.cfg}. */
@Component
public final class JournalValidator implements ConfigValidator {
    static int capacity(Settings settings) {
        return settings.integer("max.events", 100, 1_000_000);
    }

    @Override
    public String pid() {
        return JournalConfig.PID;
    }

    @Override
    public boolean isFactory() {
        return false;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(JournalConfig.class, entry);
        capacity(settings);
        return settings.problems();
    }
}
