package io.backlight.mqtt.update.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.mqtt.update.internal.verify.TrustedSigners;
import io.backlight.support.folder.ConfigDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.update.cfg}. */
@Component
public final class UpdateValidator implements ConfigValidator {
    public static final String PID = "backlight.update";

    private final Path folder;

    @Activate
    public UpdateValidator(BundleContext context) {
        folder = ConfigDirectory.of(context).orElse(Path.of(""));
    }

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
        Settings settings = new Settings(UpdateConfig.class, entry);
        UpdateSettings.read(settings, folder).trust().ifPresent(file -> {
            try {
                TrustedSigners.read(file);
            } catch (IOException e) {
                settings.refuse("trust", String.valueOf(e.getMessage()));
            }
        });
        return settings.problems();
    }
}
