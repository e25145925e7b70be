package io.backlight.display.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.display.Display;
import io.backlight.display.internal.config.DisplayConfig;
import io.backlight.display.internal.lifecycle.DisplayRegistry;
import java.util.Map;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;

/** Hands one display's configuration to the {@link DisplayRegistry}. */
@Component(configurationPid = Display.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = DisplayConfig.class, factory = true)
public final class DisplayComponent {
    private final DisplayRegistry registry;
    private final String name;

    @Activate
    public DisplayComponent(@Reference DisplayRegistryComponent displays, Map<String, Object> properties) {
        ConfigEntry entry = ConfigEntry.ofProperties(Display.PID, properties);
        registry = displays.registry;
        name = entry.id().name();
        registry.configure(entry);
    }

    @Modified
    void modified(Map<String, Object> properties) {
        registry.configure(ConfigEntry.ofProperties(Display.PID, properties));
    }

    @Deactivate
    void deactivate(int reason) {
        registry.remove(name, reason == ComponentConstants.DEACTIVATION_REASON_CONFIGURATION_DELETED);
    }
}
