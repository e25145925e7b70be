package io.backlight.container.internal;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook.ListenerInfo;

/**
 * Hides the services of a {@linkplain Namesakes#superseded superseded} release and those of this one from each other.
 * Both may be wired to one API, and a waiting gateway's bridge or monitor would then run on the other's displays.
 */
final class ReleaseSeparator implements FindHook, EventListenerHook, SynchronousBundleListener, AutoCloseable {
    private final BundleContext context;
    private volatile Set<Bundle> superseded = Set.of();
    private @Nullable ServiceRegistration<?> registration;

    private ReleaseSeparator(BundleContext context) {
        this.context = context;
    }

    static ReleaseSeparator start(BundleContext context) {
        ReleaseSeparator separator = new ReleaseSeparator(context);
        context.addBundleListener(separator);
        separator.survey();
        String[] types = {FindHook.class.getName(), EventListenerHook.class.getName()};
        separator.registration = context.registerService(types, separator, null);
        return separator;
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        if ((event.getType() & (BundleEvent.INSTALLED | BundleEvent.UPDATED | BundleEvent.UNINSTALLED)) != 0) {
            survey();
        }
    }

    @Override
    public void find(
            BundleContext asker, String name, String filter, boolean all, Collection<ServiceReference<?>> found) {
        if (!superseded.isEmpty()) {
            found.removeIf(service -> areApart(service.getBundle(), asker));
        }
    }

    /** A withdrawal is never hidden: the listener may have found the service before the later release came. */
    @Override
    public void event(ServiceEvent event, Map<BundleContext, Collection<ListenerInfo>> listeners) {
        if (!superseded.isEmpty() && event.getType() != ServiceEvent.UNREGISTERING) {
            listeners
                    .keySet()
                    .removeIf(listener -> areApart(event.getServiceReference().getBundle(), listener));
        }
    }

    @Override
    public void close() {
        if (registration != null) {
            registration.unregister();
        }
        context.removeBundleListener(this);
    }

    private synchronized void survey() {
        superseded = Namesakes.superseded(context.getBundles());
    }

    private boolean areApart(@Nullable Bundle provider, BundleContext userContext) {
        try {
            Bundle user = userContext.getBundle();
            return provider != null
                    && (superseded.contains(provider)
                            ? Namesakes.isOurSingleton(user)
                            : superseded.contains(user) && Namesakes.isOurSingleton(provider));
        } catch (IllegalStateException userStopped) {
            return false;
        }
    }
}
