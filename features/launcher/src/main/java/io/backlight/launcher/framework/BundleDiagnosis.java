package io.backlight.launcher.framework;

import java.util.Collection;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Tells whether a started bundle works. To the framework it is active even if all its components have failed. */
final class BundleDiagnosis {
    private BundleDiagnosis() {}

    static Optional<String> of(Bundle bundle, BundleContext context) {
        if (bundle.getState() != Bundle.ACTIVE) {
            // One that was stopped from the shell is no longer marked as started.
            boolean failed = bundle.adapt(BundleStartLevel.class).isPersistentlyStarted()
                    && bundle.getState() <= Bundle.RESOLVED;
            return failed ? Optional.of("it does not start") : Optional.empty();
        }
        ServiceReference<ServiceComponentRuntime> reference =
                context.getServiceReference(ServiceComponentRuntime.class);
        ServiceComponentRuntime runtime = reference == null ? null : context.getService(reference);
        if (runtime == null || bundle.getHeaders("").get(ComponentConstants.SERVICE_COMPONENT) == null) {
            return Optional.empty();
        }
        try {
            return ofComponents(bundle, runtime);
        } finally {
            context.ungetService(reference);
        }
    }

    private static Optional<String> ofComponents(Bundle bundle, ServiceComponentRuntime runtime) {
        Collection<ComponentDescriptionDTO> components = runtime.getComponentDescriptionDTOs(bundle);
        if (components.isEmpty()) {
            return Optional.of("its component descriptions cannot be read");
        }
        for (ComponentDescriptionDTO component : components) {
            try {
                bundle.loadClass(component.implementationClass);
            } catch (ClassNotFoundException | LinkageError e) {
                return Optional.of("its class " + component.implementationClass + " cannot be loaded: " + e);
            }
            for (ComponentConfigurationDTO instance : runtime.getComponentConfigurationDTOs(component)) {
                if (instance.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
                    return Optional.of("its component " + component.name + " fails: "
                            + instance.failure.lines().findFirst().orElse(""));
                }
            }
        }
        return Optional.empty();
    }
}
