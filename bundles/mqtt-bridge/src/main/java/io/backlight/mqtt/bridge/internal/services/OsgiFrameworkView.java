package io.backlight.mqtt.bridge.internal.services;

import io.backlight.api.display.Display;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.support.container.InstanceNames;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/** Asks the framework and Config Admin. */
public record OsgiFrameworkView(BundleContext context, ConfigurationAdmin configurations) implements FrameworkView {
    @Override
    public Optional<Set<String>> configuredDisplays() {
        return InstanceNames.list(configurations, Display.PID).map(names -> Set.copyOf(names.values()));
    }

    @Override
    public List<Map<String, Object>> bundles() {
        return Arrays.stream(context.getBundles())
                .map(OsgiFrameworkView::describe)
                .toList();
    }

    private static Map<String, Object> describe(Bundle bundle) {
        String state = switch (bundle.getState()) {
            case Bundle.ACTIVE -> "active";
            case Bundle.STARTING -> "starting";
            case Bundle.STOPPING -> "stopping";
            case Bundle.RESOLVED -> "resolved";
            default -> "installed";
        };
        return new JsonMembers()
                .with("name", Objects.requireNonNullElse(bundle.getSymbolicName(), "#" + bundle.getBundleId()))
                .with("version", bundle.getVersion())
                .with("state", state)
                .map();
    }
}
