package io.backlight.mqtt.bridge.internal;

import io.backlight.api.config.ConfigId;
import io.backlight.api.display.Display;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Asks the framework and Config Admin. */
record OsgiHost(BundleContext context, ConfigurationAdmin configurations) implements Host {
    @Override
    public Optional<Set<String>> configuredDisplays() {
        try {
            Configuration[] found = configurations.listConfigurations("(service.factoryPid=" + Display.PID + ")");
            return Optional.of(Stream.ofNullable(found)
                    .flatMap(Arrays::stream)
                    .map(one -> ConfigId.ofServicePid(Display.PID, one.getPid()).name())
                    .collect(Collectors.toSet()));
        } catch (IOException | InvalidSyntaxException | IllegalStateException changing) {
            return Optional.empty();
        }
    }

    @Override
    public List<Map<String, Object>> bundles() {
        return Arrays.stream(context.getBundles()).map(OsgiHost::describe).toList();
    }

    private static Map<String, Object> describe(Bundle bundle) {
        String state = switch (bundle.getState()) {
            case Bundle.ACTIVE -> "active";
            case Bundle.STARTING -> "starting";
            case Bundle.STOPPING -> "stopping";
            case Bundle.RESOLVED -> "resolved";
            default -> "installed";
        };
        return new Members()
                .with("name", Objects.requireNonNullElse(bundle.getSymbolicName(), "#" + bundle.getBundleId()))
                .with("version", bundle.getVersion())
                .with("state", state)
                .map();
    }
}
