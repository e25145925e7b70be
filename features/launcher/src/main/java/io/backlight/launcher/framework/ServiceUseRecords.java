package io.backlight.launcher.framework;

import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Objects;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.launch.Framework;

/**
 * Felix 7.0.5 keeps its record of a bundle's use of a service, and with it the bundle, until that service goes. The
 * launcher's services never go, so every replaced bundle would stay in memory. No API drops such a record.
 */
final class ServiceUseRecords {
    private static final System.Logger LOG = System.getLogger(ServiceUseRecords.class.getName());

    private ServiceUseRecords() {}

    /** An uninstalled bundle has given back all its services, and the map is a concurrent one. */
    static void dropThoseOfUninstalledBundles(Framework framework) {
        try {
            Object registry = read(Felix.class, "m_registry", framework);
            ((Map<?, ?>) read(registry.getClass(), "m_inUseMap", registry))
                    .keySet()
                    .removeIf(user -> ((Bundle) user).getState() == Bundle.UNINSTALLED);
        } catch (ReflectiveOperationException e) {
            LOG.log(Level.WARNING, "Replaced bundles stay in memory until a restart: " + e);
        }
    }

    private static Object read(Class<?> type, String name, Object owner) throws ReflectiveOperationException {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return Objects.requireNonNull(field.get(owner));
    }
}
