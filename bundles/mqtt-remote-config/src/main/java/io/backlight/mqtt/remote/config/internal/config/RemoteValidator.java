package io.backlight.mqtt.remote.config.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.remote.cfg}. */
@Component
public final class RemoteValidator implements ConfigValidator {
    public static final String PID = "backlight.remote";

    @Override
    public String pid() {
        return PID;
    }

    @Override
    public boolean isFactory() {
        return false;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(RemoteConfig.class, entry);
        undoAfter(settings);
        return settings.problems();
    }

    public static Duration undoAfter(Settings settings) {
        return Duration.ofSeconds(settings.integer("undo.after.s", 5, 86_400));
    }
}
