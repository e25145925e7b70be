package io.backlight.config.internal.logging;

import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Settings;
import io.backlight.support.config.SingleValidator;
import io.backlight.support.log.LogLevels;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.log.cfg}. */
@Component(service = ConfigValidator.class)
public final class LogValidator extends SingleValidator {
    private final BundleContext context;

    @Activate
    public LogValidator(BundleContext context) {
        super(LogConfig.PID, LogConfig.class);
        this.context = context;
    }

    @Override
    protected void judge(Settings settings) {
        LogSettings.read(settings, bundles(context));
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
