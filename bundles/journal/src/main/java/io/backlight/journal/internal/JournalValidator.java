package io.backlight.journal.internal;

import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Settings;
import io.backlight.support.config.SingleValidator;
import org.osgi.service.component.annotations.Component;

/** Judges {@code backlight.journal.cfg}. */
@Component(service = ConfigValidator.class)
public final class JournalValidator extends SingleValidator {
    static int capacity(Settings settings) {
        return settings.integer("max.events", 100, 1_000_000);
    }

    public JournalValidator() {
        super(JournalConfig.PID, JournalConfig.class);
    }

    @Override
    protected void judge(Settings settings) {
        capacity(settings);
    }
}
