package io.backlight.support.container;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;

/** Asks Config Admin, and the loader that fills it, which configurations of one factory there are meant to be. */
public final class ConfiguredNames {
    /** A loader that has not come by then is not installed, and Config Admin alone knows. */
    private static final Duration LOADER_WAIT = Duration.ofMinutes(1);

    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final String factoryPid;
    private final long createdNanos = System.nanoTime();

    public ConfiguredNames(BundleContext context, ConfigurationAdmin admin, String factoryPid) {
        this.context = context;
        this.admin = admin;
        this.factoryPid = factoryPid;
    }

    /** Empty while either of them is starting or being replaced. */
    public Optional<Set<String>> names() {
        Optional<Set<ConfigId>> loaded = loaded();
        if (loaded.isEmpty() && System.nanoTime() - createdNanos < LOADER_WAIT.toNanos()) {
            return Optional.empty();
        }
        Stream<String> inForce = loaded.orElse(Set.of()).stream()
                .filter(id -> id.pid().equals(factoryPid))
                .map(ConfigId::name);
        return InstanceNames.list(admin, factoryPid)
                .map(names -> Stream.concat(names.values().stream(), inForce).collect(Collectors.toSet()));
    }

    private Optional<Set<ConfigId>> loaded() {
        try {
            ServiceReference<Configurations> reference = context.getServiceReference(Configurations.class);
            Configurations loader = reference == null ? null : context.getService(reference);
            if (loader == null) {
                return Optional.empty();
            }
            Set<ConfigId> ids = loader.inForce().keySet();
            context.ungetService(reference);
            return Optional.of(ids);
        } catch (IllegalStateException stopping) {
            return Optional.empty();
        }
    }
}
