package io.backlight.mqtt.sparkplug.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connector;
import io.backlight.support.config.SiblingConfigs;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Judges {@code backlight.sparkplug-<name>.cfg}. */
@Component
public final class SparkplugValidator implements ConfigValidator {
    private final Connector connector;

    @Activate
    public SparkplugValidator(@Reference Connector connector) {
        this.connector = connector;
    }

    @Override
    public String pid() {
        return SparkplugConfig.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(SparkplugConfig.class, entry);
        NodeSettings node = NodeSettings.read(settings, connector);
        for (Settings other : SiblingConfigs.of(entry, SparkplugConfig.class, others)) {
            if (settings.problems().isEmpty()) {
                NodeSettings rival = NodeSettings.read(other, connector);
                if (rival.group().equals(node.group())
                        && !Collections.disjoint(
                                rival.broker().urls(), node.broker().urls())) {
                    settings.refuse(
                            "group",
                            other.id().fileName() + " has the same group on the same broker, and one"
                                    + " edge node cannot be there twice; change the group or delete a file");
                }
            }
        }
        return settings.problems();
    }
}
