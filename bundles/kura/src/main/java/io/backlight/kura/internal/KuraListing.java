package io.backlight.kura.internal;

import io.backlight.support.log.Log;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * One {@code ConfigurableComponent} service for each configuration that Kura has made for us. It stands whether or not
 * the configuration runs, as Kura's console makes one with nothing but defaults, to be filled in once it is listed.
 */
final class KuraListing implements AutoCloseable {
    private static final Log LOG = Log.of(KuraListing.class);
    private static final String MARKER = "org.eclipse.kura.configuration.ConfigurableComponent";
    private static final String KURA_PID = "kura.service.pid";
    private static final String HIDE = "kura.ui.service.hide";
    private static final String OURS = "(&(service.pid=backlight.*)(" + KURA_PID + "=*))";

    /** A component that is a service carries its configuration's properties, and the console lists it for those. */
    static final String OUR_OTHER_SERVICES = "(&" + OURS + "(!(objectClass=" + MARKER + ")))";

    private record Entry(Map<String, Object> properties, ServiceRegistration<?> registration) {}

    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final Object marker;
    private final Map<String, Entry> byServicePid = new ConcurrentHashMap<>();

    KuraListing(BundleContext context, ConfigurationAdmin admin) throws ClassNotFoundException {
        this.context = context;
        this.admin = admin;
        Class<?> type = context.getBundle().loadClass(MARKER);
        marker = Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, KuraListing::answer);
    }

    /** The interface has no methods, so only those of {@link Object} are called. */
    @SuppressWarnings("ReferenceEquality")
    private static Object answer(Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> "Backlight Gateway configuration";
        };
    }

    /** For one thread. Removals go first, as Kura may have given a deleted configuration's name to a new one. */
    void update() {
        Map<String, Map<String, Object>> wanted;
        try {
            wanted = wanted();
        } catch (IOException | InvalidSyntaxException e) {
            LOG.warn("Cannot read Config Admin (" + e + "), so Kura's console may leave out a configuration");
            return;
        }
        Set.copyOf(byServicePid.keySet()).stream()
                .filter(pid -> !wanted.containsKey(pid))
                .forEach(this::remove);
        wanted.forEach(this::put);
    }

    @Override
    public void close() {
        Set.copyOf(byServicePid.keySet()).forEach(this::remove);
    }

    private void put(String servicePid, Map<String, Object> properties) {
        Entry entry = byServicePid.get(servicePid);
        Dictionary<String, Object> dictionary = FrameworkUtil.asDictionary(properties);
        if (entry == null) {
            byServicePid.put(servicePid, new Entry(properties, context.registerService(MARKER, marker, dictionary)));
            LOG.debug(() -> "Listed " + properties.get(KURA_PID) + " for Kura");
        } else if (!entry.properties().equals(properties)) {
            entry.registration().setProperties(dictionary);
            byServicePid.put(servicePid, new Entry(properties, entry.registration()));
        }
    }

    private void remove(String servicePid) {
        Entry entry = byServicePid.remove(servicePid);
        if (entry != null) {
            entry.registration().unregister();
        }
    }

    private Map<String, Map<String, Object>> wanted() throws IOException, InvalidSyntaxException {
        Set<Object> listedAlready = new HashSet<>();
        ServiceReference<?>[] others = context.getAllServiceReferences(null, OUR_OTHER_SERVICES);
        for (ServiceReference<?> other : others == null ? new ServiceReference<?>[0] : others) {
            listedAlready.add(other.getProperty(KURA_PID));
        }
        Map<String, Map<String, Object>> wanted = new HashMap<>();
        Configuration[] found = admin.listConfigurations(OURS);
        for (Configuration configuration : found == null ? new Configuration[0] : found) {
            try {
                wanted.put(configuration.getPid(), properties(configuration, listedAlready));
            } catch (IllegalStateException justDeleted) {
                LOG.debug(() -> "A configuration was deleted while it was being listed");
            }
        }
        return wanted;
    }

    /** Only what names the configuration: any bundle can read a service's properties. */
    private static Map<String, Object> properties(Configuration configuration, Set<Object> listedAlready) {
        Object name = configuration.getProperties().get(KURA_PID);
        Map<String, Object> properties =
                new HashMap<>(Map.of(Constants.SERVICE_PID, configuration.getPid(), KURA_PID, name));
        if (configuration.getFactoryPid() != null) {
            properties.put(ConfigurationAdmin.SERVICE_FACTORYPID, configuration.getFactoryPid());
        }
        if (listedAlready.contains(name)) {
            properties.put(HIDE, true);
        }
        return properties;
    }
}
