package io.backlight.support.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;

/** Judges a configuration of which a gateway has only one, by its own keys alone. */
public abstract class SingleValidator implements ConfigValidator {
    private final String pid;
    private final Class<?> schema;

    protected SingleValidator(String pid, Class<?> schema) {
        this.pid = pid;
        this.schema = schema;
    }

    /** Reads every key, and refuses what is wrong. */
    protected abstract void judge(Settings settings);

    @Override
    public final String pid() {
        return pid;
    }

    @Override
    public final boolean isFactory() {
        return false;
    }

    @Override
    public final List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(schema, entry);
        judge(settings);
        return settings.problems();
    }
}
