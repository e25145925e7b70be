package io.backlight.mqtt.update.internal.config;

import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Settings;
import io.backlight.mqtt.update.internal.verify.TrustedSigners;
import io.backlight.support.config.SingleValidator;
import io.backlight.support.folder.ConfigDirectory;
import java.io.IOException;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.update.cfg}. */
@Component(service = ConfigValidator.class)
public final class UpdateValidator extends SingleValidator {
    public static final String PID = "backlight.update";

    private final Path folder;

    @Activate
    public UpdateValidator(BundleContext context) {
        super(PID, UpdateConfig.class);
        folder = ConfigDirectory.of(context).orElse(Path.of(""));
    }

    @Override
    protected void judge(Settings settings) {
        UpdateSettings.read(settings, folder).trust().ifPresent(file -> {
            try {
                TrustedSigners.read(file);
            } catch (IOException e) {
                settings.refuse("trust", String.valueOf(e.getMessage()));
            }
        });
    }
}
