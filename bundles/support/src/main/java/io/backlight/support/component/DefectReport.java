package io.backlight.support.component;

import java.util.function.BiConsumer;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Tells the launcher that another bundle's code has thrown, so that a newly deployed one fails its probation. */
public final class DefectReport {
    private static final String LISTENERS = "(backlight.defects=true)";

    private DefectReport() {}

    /**
     * Does nothing in a framework that has no such launcher. It logs nothing, never blocks and never throws.
     *
     * @param culprit the object whose method threw, such as a driver, a chip or a bus
     */
    @SuppressWarnings("unchecked") // The launcher shares no type with the bundles but the JDK's and the framework's.
    public static void send(Object culprit, Throwable thrown) {
        Bundle bundle = FrameworkUtil.getBundle(culprit.getClass());
        BundleContext context = bundle == null ? null : bundle.getBundleContext();
        if (context == null) {
            return;
        }
        try {
            for (ServiceReference<?> reference : context.getServiceReferences(BiConsumer.class, LISTENERS)) {
                if (context.getService(reference) instanceof BiConsumer<?, ?> listener) {
                    ((BiConsumer<Bundle, Throwable>) listener).accept(bundle, thrown);
                    context.ungetService(reference);
                }
            }
        } catch (InvalidSyntaxException | IllegalStateException bundleStopped) {
            // A bundle that has stopped is on no probation.
        }
    }
}
