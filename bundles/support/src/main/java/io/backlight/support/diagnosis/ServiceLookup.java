package io.backlight.support.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Looks services up when they are asked for, so that an idle caller holds and tracks none. */
public record ServiceLookup(BundleContext context) {
    public <T> List<T> all(Class<T> type) {
        return all(type, null);
    }

    public <T> List<T> all(Class<T> type, @Nullable String filter) {
        List<T> services = new ArrayList<>();
        try {
            for (ServiceReference<T> reference : context.getServiceReferences(type, filter)) {
                T service = context.getService(reference);
                if (service != null) {
                    services.add(service);
                    context.ungetService(reference);
                }
            }
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(e);
        }
        return services;
    }
}
