package io.backlight.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Writes to Config Admin only what differs, and deletes only what it wrote itself. It also tells what a container has
 * written there. For one thread, except where a method says otherwise.
 */
final class AdminMirror {
    private static final Log LOG = Log.of(AdminMirror.class);

    /**
     * Marks our configurations, with a checksum of what we wrote, so that an edit by another shows even after a
     * restart. {@link ConfigEntry#ofProperties} passes over a key with an underscore in front.
     */
    private static final String MARK = "_backlight.managed";

    /** Karaf's shell saves a copy of what it edits and loads that at each start. With this key, it keeps it current. */
    private static final String KARAF_FILE = "felix.fileinstall.filename";

    /** What the first release wrote in place of a checksum. */
    private static final String PLAIN_MARK = "true";

    private static final String ANY_BUNDLE = "?";

    /** A display that starts before its sensor and its schedule would be lit at another level first. */
    private static final Set<String> LOADED_FIRST = Set.of("backlight.ambient", "backlight.schedule");

    private final ConfigurationAdmin admin;
    private final Map<ConfigId, ConfigEntry> written = new HashMap<>();
    private final Map<ConfigId, ConfigEntry> edited = new TreeMap<>();
    private final AtomicBoolean stale = new AtomicBoolean(true);
    private volatile NavigableMap<ConfigId, ConfigEntry> external = Collections.emptyNavigableMap();
    private volatile @Nullable Thread writer;
    private boolean live;

    AdminMirror(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    /** To be called by the thread that has changed Config Admin. Returns whether that was another's doing. */
    boolean noticeChange() {
        if (Thread.currentThread().equals(writer)) {
            return false;
        }
        stale.set(true);
        return true;
    }

    /** Our configurations that another has edited, as they now stand. */
    List<ConfigEntry> edits() throws IOException {
        if (stale.getAndSet(false)) {
            try {
                survey();
            } catch (IOException | RuntimeException e) {
                stale.set(true);
                throw e;
            }
        }
        return List.copyOf(edited.values());
    }

    /** The configurations that others made. Any thread may call it. */
    NavigableMap<ConfigId, ConfigEntry> external() {
        return external;
    }

    /** Comes after {@link #edits}. Deletions go first, so that a display can take the place of a deleted one. */
    void apply(NavigableMap<ConfigId, ConfigEntry> inForce, Set<ConfigId> except) throws IOException {
        writer = Thread.currentThread();
        for (ConfigId id : List.copyOf(written.keySet())) {
            if (!inForce.containsKey(id) && !except.contains(id)) {
                configuration(id).delete();
                written.remove(id);
                edited.remove(id);
                LOG.info("Removed " + id);
            }
        }
        List<ConfigEntry> changed = inForce.values().stream()
                .filter(entry -> !except.contains(entry.id()) && !external.containsKey(entry.id()))
                .filter(entry -> !entry.equals(written.get(entry.id())))
                .sorted(Comparator.comparing(
                        entry -> !LOADED_FIRST.contains(entry.id().pid())))
                .toList();
        for (ConfigEntry entry : changed) {
            write(entry);
        }
        if (!changed.isEmpty()) {
            LOG.info((live ? "Applied " : "Loaded ")
                    + changed.get(0).id()
                    + (changed.size() > 1 ? " and " + (changed.size() - 1) + " more" : ""));
        }
        live = true;
    }

    /** Those among the configurations that {@link #apply} leaves out, since a container has one of the same name. */
    List<Problem> clashes(Set<ConfigId> ids) {
        return external.keySet().stream()
                .filter(ids::contains)
                .map(id -> new Problem(
                        id.fileName(),
                        "",
                        "is not used, as the container has a configuration of that name too; remove one of them"))
                .toList();
    }

    boolean holds(ConfigId id) {
        return written.containsKey(id) || external.containsKey(id);
    }

    /** What Config Admin holds for a PID of no factory, whoever wrote it. */
    ConfigEntry read(String pid) {
        ConfigId id = new ConfigId(pid, "");
        return written.getOrDefault(id, external.getOrDefault(id, new ConfigEntry(id, Map.of())));
    }

    private void write(ConfigEntry entry) throws IOException {
        Configuration configuration = configuration(entry.id());
        Dictionary<String, Object> before = configuration.getProperties();
        Map<String, Object> properties = new HashMap<>(entry.values());
        properties.put(MARK, checksum(entry));
        if (before != null && before.get(KARAF_FILE) != null) {
            properties.put(KARAF_FILE, before.get(KARAF_FILE));
        }
        configuration.update(FrameworkUtil.asDictionary(properties));
        written.put(entry.id(), entry);
        edited.remove(entry.id());
    }

    private void survey() throws IOException {
        Configuration[] found;
        try {
            found = admin.listConfigurations("(|(service.pid=backlight.*)(" + MARK + "=*))");
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(e);
        }
        written.clear();
        edited.clear();
        NavigableMap<ConfigId, ConfigEntry> others = new TreeMap<>();
        for (Configuration each : found == null ? List.<Configuration>of() : Arrays.asList(found)) {
            try {
                sort(each, others);
            } catch (IllegalStateException justDeleted) {
                LOG.debug(() -> "A configuration was deleted while Config Admin was being read");
            }
        }
        external = Collections.unmodifiableNavigableMap(others);
    }

    private void sort(Configuration configuration, Map<ConfigId, ConfigEntry> others) {
        Map<String, Object> properties = FrameworkUtil.asMap(configuration.getProperties());
        String factoryPid = configuration.getFactoryPid();
        ConfigEntry entry =
                ConfigEntry.ofProperties(Objects.requireNonNullElse(factoryPid, configuration.getPid()), properties);
        Object mark = properties.get(MARK);
        if (mark == null) {
            others.put(entry.id(), entry);
            return;
        }
        written.put(entry.id(), entry);
        if (PLAIN_MARK.equals(String.valueOf(mark))
                ? properties.containsKey(KARAF_FILE)
                : !checksum(entry).equals(mark)) {
            edited.put(entry.id(), entry);
        }
    }

    /** Of the entry as it reads back, which is without any key that a framework would claim. */
    private static String checksum(ConfigEntry entry) {
        CRC32 sum = new CRC32();
        sum.update(ConfigEntry.ofProperties(entry.id().pid(), entry.values())
                .values()
                .toString()
                .getBytes(StandardCharsets.UTF_8));
        return "crc" + Long.toHexString(sum.getValue());
    }

    private Configuration configuration(ConfigId id) throws IOException {
        return id.name().isEmpty()
                ? admin.getConfiguration(id.pid(), ANY_BUNDLE)
                : admin.getFactoryConfiguration(id.pid(), id.name(), ANY_BUNDLE);
    }
}
