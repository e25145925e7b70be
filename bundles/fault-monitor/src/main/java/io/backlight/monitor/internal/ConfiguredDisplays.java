package io.backlight.monitor.internal;

import java.util.stream.Collectors;
import java.util.Optional;
import io.backlight.api.config.ConfigId;
import java.util.stream.Stream;
import java.util.Set;
import java.time.Duration;
import io.backlight.api.config.Configurations;
import java.io.IOException;
import io.backlight.api.display.Display;
import java.util.Arrays;
import java.util.function.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;

/** Asks Config Admin, and the loader that fills it, which displays there are meant to be. */
final class ConfiguredDisplays {
    /** A loader that has not come by then is not installed, and Config Admin alone knows. */
    private static final Duration LOADER_WAIT = Duration.ofMinutes(1);

    private final BundleContext context;
    private final long createdNanos = System.nanoTime();

    ConfiguredDisplays(BundleContext context) {
        this.context = context;
    }

    /** Empty while either of them is starting or being replaced. */
    Optional<Set<String>> names() {
        Optional<Set<String>> loaded = ask(Configurations.class, ConfiguredDisplays::inForce);
        if (loaded.isEmpty() && System.nanoTime() - createdNanos < LOADER_WAIT.toNanos()) {
            return Optional.empty();
        }
        return ask(ConfigurationAdmin.class, ConfiguredDisplays::administered)
                .map(names -> Stream.concat(names.stream(), loaded.orElse(Set.of()).stream()).collect(Collectors.toSet()));
    }

    private <S> Optional<Set<String>> ask(Class<S> type, Function<S, Optional<Set<String>>> question) {
        try {
            ServiceReference<S> reference = context.getServiceReference(type);
            S service = reference == null ? null : context.getService(reference);
            if (service == null) {
                return Optional.empty();
            }
            try {
                return question.apply(service);
            } finally {
                context.ungetService(reference);
            }
        } catch (IllegalStateException stopping) {
            return Optional.empty();
        }
    }

    private static Optional<Set<String>> inForce(Configurations loader) {
        return Optional.of(loader.inForce().keySet().stream()
                .filter(id -> id.pid().equals(Display.PID))
                .map(ConfigId::name)
                .collect(Collectors.toSet()));
    }

    private static Optional<Set<String>> administered(ConfigurationAdmin admin) {
        try {
            return Optional.of(Stream.ofNullable(admin.listConfigurations("(service.factoryPid=" + Display.PID + ")"))
                    .flatMap(Arrays::stream)
                    .map(one -> ConfigId.ofServicePid(Display.PID, one.getPid()).name())
                    .collect(Collectors.toSet()));
        } catch (IOException | InvalidSyntaxException unreadable) {
            return Optional.empty();
        }
    }
}
