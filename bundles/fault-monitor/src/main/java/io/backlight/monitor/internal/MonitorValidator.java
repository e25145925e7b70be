package io.backlight.monitor.internal;

import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Settings;
import io.backlight.support.config.SingleValidator;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.monitor.cfg}. */
@Component(service = ConfigValidator.class)
public final class MonitorValidator extends SingleValidator {
    static int flapLimit(Settings settings) {
        return settings.integer("flap.limit", 0, 100_000);
    }

    public MonitorValidator() {
        super(MonitorConfig.PID, MonitorConfig.class);
    }

    @Override
    protected void judge(Settings settings) {
        flapLimit(settings);
    }
}
