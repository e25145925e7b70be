package io.backlight.support.container;

import io.backlight.api.config.ConfigId;
import java.io.IOException;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;

/**
 * The names of one factory's configurations. A container may keep a name in the properties, which are gone by the time
 * that a deletion is announced, so it has to be known before. Thread-safe.
 */
public final class InstanceNames {
    private final ConfigurationAdmin admin;
    private final String factoryPid;
    private final Map<String, String> known = new ConcurrentHashMap<>();

    public InstanceNames(ConfigurationAdmin admin, String factoryPid) {
        this.admin = admin;
        this.factoryPid = factoryPid;
        learn();
    }

    /** The names by {@code service.pid}; empty if Config Admin cannot tell just now. */
    public static Optional<Map<String, String>> list(ConfigurationAdmin admin, String factoryPid) {
        try {
            Configuration[] found = admin.listConfigurations("(service.factoryPid=" + factoryPid + ")");
            Map<String, String> names = new HashMap<>();
            for (Configuration each : found == null ? new Configuration[0] : found) {
                Dictionary<String, Object> properties = each.getProperties();
                if (properties != null) {
                    names.put(
                            each.getPid(),
                            ConfigId.ofProperties(factoryPid, FrameworkUtil.asMap(properties))
                                    .name());
                }
            }
            return Optional.of(names);
        } catch (IOException | InvalidSyntaxException | IllegalStateException changing) {
            return Optional.empty();
        }
    }

    /** To be given every event. Returns the name, if the event is the deletion of one of this factory's. */
    public Optional<String> deletedBy(ConfigurationEvent event) {
        if (!factoryPid.equals(event.getFactoryPid())) {
            return Optional.empty();
        }
        String pid = event.getPid();
        if (event.getType() == ConfigurationEvent.CM_DELETED) {
            return Optional.ofNullable(known.remove(pid))
                    .or(() -> Optional.of(ConfigId.ofServicePid(factoryPid, pid).name()));
        }
        if (!pid.startsWith(factoryPid + "~") && !known.containsKey(pid)) {
            learn();
        }
        return Optional.empty();
    }

    private void learn() {
        list(admin, factoryPid).ifPresent(known::putAll);
    }
}
