package io.backlight.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Writes to Config Admin only what differs, and deletes only what it wrote itself. Not thread-safe. */
final class AdminMirror {
    private static final Log LOG = Log.of(AdminMirror.class);

    /** Marks our configurations. {@link ConfigEntry#ofProperties} passes over a key with an underscore in front. */
    private static final String MARK = "_backlight.managed";

    private static final String ANY_BUNDLE = "?";

    /** A display that starts before its sensor and its schedule would be lit at another level first. */
    private static final Set<String> LOADED_FIRST = Set.of("backlight.ambient", "backlight.schedule");

    private final ConfigurationAdmin admin;
    private final Map<ConfigId, ConfigEntry> written = new HashMap<>();
    private boolean surveyed;

    AdminMirror(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    /** Deletions go first, so that a display can take the place of a deleted one. */
    void apply(NavigableMap<ConfigId, ConfigEntry> inForce, Set<ConfigId> except) throws IOException {
        boolean live = surveyed;
        if (!surveyed) {
            list(MARK + "=*").forEach(entry -> written.put(entry.id(), entry));
            surveyed = true;
        }
        for (ConfigId id : List.copyOf(written.keySet())) {
            if (!inForce.containsKey(id) && !except.contains(id)) {
                configuration(id).delete();
                written.remove(id);
                LOG.info("Removed " + id);
            }
        }
        List<ConfigEntry> changed = inForce.values().stream()
                .filter(entry -> !except.contains(entry.id()) && !entry.equals(written.get(entry.id())))
                .sorted(Comparator.comparing(
                        entry -> !LOADED_FIRST.contains(entry.id().pid())))
                .toList();
        for (ConfigEntry entry : changed) {
            Map<String, String> properties = new HashMap<>(entry.values());
            properties.put(MARK, "true");
            configuration(entry.id()).update(FrameworkUtil.asDictionary(properties));
            written.put(entry.id(), entry);
        }
        if (!changed.isEmpty()) {
            LOG.info((live ? "Applied " : "Loaded ")
                    + changed.get(0).id()
                    + (changed.size() > 1 ? " and " + (changed.size() - 1) + " more" : ""));
        }
    }

    boolean holds(ConfigId id) {
        return written.containsKey(id);
    }

    /** What Config Admin holds for a PID of no factory, whoever wrote it. */
    ConfigEntry read(String pid) throws IOException {
        return list("service.pid=" + pid).stream().findAny().orElse(new ConfigEntry(new ConfigId(pid, ""), Map.of()));
    }

    private List<ConfigEntry> list(String comparison) throws IOException {
        try {
            Configuration[] found = admin.listConfigurations("(" + comparison + ")");
            return found == null
                    ? List.of()
                    : Arrays.stream(found).map(AdminMirror::entry).toList();
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static ConfigEntry entry(Configuration configuration) {
        return ConfigEntry.ofProperties(
                Objects.requireNonNullElse(configuration.getFactoryPid(), configuration.getPid()),
                FrameworkUtil.asMap(configuration.getProperties()));
    }

    private Configuration configuration(ConfigId id) throws IOException {
        return id.name().isEmpty()
                ? admin.getConfiguration(id.pid(), ANY_BUNDLE)
                : admin.getFactoryConfiguration(id.pid(), id.name(), ANY_BUNDLE);
    }
}
