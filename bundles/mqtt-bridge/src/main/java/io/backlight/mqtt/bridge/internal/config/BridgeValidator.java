package io.backlight.mqtt.bridge.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Connector;
import io.backlight.support.config.SiblingConfigs;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Judges bridges' configurations. */
@Component
public final class BridgeValidator implements ConfigValidator {
    private final Connector connector;

    @Activate
    public BridgeValidator(@Reference Connector connector) {
        this.connector = connector;
    }

    @Override
    public String pid() {
        return Bridge.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        Settings settings = new Settings(BridgeConfig.class, entry);
        BridgeSettings own = BridgeSettings.read(settings, connector);
        for (Settings other : SiblingConfigs.of(entry, BridgeConfig.class, others)) {
            BridgeSettings theirs = BridgeSettings.read(other, connector);
            if (!Collections.disjoint(theirs.broker().urls(), own.broker().urls())
                    && theirs.root().equals(own.root())) {
                settings.refuse(
                        "url",
                        "is the broker of " + other.id().fileName()
                                + " too, under the same root; change 'url' or 'root', or delete one file");
            }
        }
        return settings.problems();
    }
}
