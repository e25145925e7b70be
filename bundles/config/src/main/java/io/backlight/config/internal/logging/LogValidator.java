package io.backlight.config.internal.logging;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.support.log.LogLevels;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.log.cfg}. */
@Component
public final class LogValidator implements ConfigValidator {
    private final BundleContext context;

    @Activate
    public LogValidator(BundleContext context) {
        this.context = context;
    }

    @Override
    public String pid() {
        return LogConfig.PID;
    }

    @Override
    public boolean isFactory() {
        return false;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(LogConfig.class, entry);
        LogSettings.read(settings, bundles(context));
        return settings.problems();
    }

    /** The short names of the installed bundles that have a level, which are those that carry our log. */
    static Set<String> bundles(BundleContext context) {
        String log = LogLevels.class.getName().replace('.', '/') + ".class";
        return Arrays.stream(context.getBundles())
                .filter(bundle -> bundle.getState() != Bundle.UNINSTALLED && bundle.getEntry(log) != null)
                .map(bundle -> LogLevels.nameOf(bundle.getSymbolicName()))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
