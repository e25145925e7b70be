package io.backlight.transport.pi4j.internal.access;

import com.pi4j.provider.Provider;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Finds the Pi4J providers that other bundles have registered as services. */
@FunctionalInterface
public interface RegisteredProviders {
    /** A provider that is in use until it is released. */
    record Lease(Provider<?, ?, ?> provider, BooleanSupplier registered, Runnable release) {}

    Optional<Lease> find(String id);

    static RegisteredProviders in(BundleContext context) {
        return id -> {
            for (ServiceReference<?> reference : candidates(context)) {
                if (context.getService(reference) instanceof Provider<?, ?, ?> provider && id.equals(provider.id())) {
                    return Optional.of(new Lease(
                            provider, () -> reference.getBundle() != null, () -> context.ungetService(reference)));
                }
                context.ungetService(reference);
            }
            return Optional.empty();
        };
    }

    private static ServiceReference<?>[] candidates(BundleContext context) {
        try {
            return Objects.requireNonNullElse(
                    context.getServiceReferences((String) null, "(objectClass=com.pi4j.*Provider)"),
                    new ServiceReference<?>[0]);
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
