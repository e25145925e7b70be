package io.backlight.mqtt.remote.config.internal.config;

import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Settings;
import io.backlight.support.config.SingleValidator;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.remote.cfg}. */
@Component(service = ConfigValidator.class)
public final class RemoteValidator extends SingleValidator {
    public static final String PID = "backlight.remote";

    public RemoteValidator() {
        super(PID, RemoteConfig.class);
    }

    @Override
    protected void judge(Settings settings) {
        undoAfter(settings);
    }

    public static Duration undoAfter(Settings settings) {
        return Duration.ofSeconds(settings.integer("undo.after.s", 5, 86_400));
    }
}
