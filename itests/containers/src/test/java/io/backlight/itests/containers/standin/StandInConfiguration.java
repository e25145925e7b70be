package io.backlight.itests.containers.standin;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.metatype.MetaTypeInformation;

/** Does to Config Admin what Kura's ConfigurationService does, under one lock as that does. */
final class StandInConfiguration {
    private static final String NAME = "kura.service.pid";
    private static final String FACTORY = "service.factoryPid";

    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final StandInCrypto crypto;
    private final Path snapshotFile;
    private final Map<String, MetatypeFile> definitions = new TreeMap<>();
    private final Map<String, String> servicePids = new TreeMap<>();
    private Map<String, Map<String, Object>> snapshot = new TreeMap<>();

    StandInConfiguration(BundleContext context, ConfigurationAdmin admin, StandInCrypto crypto, Path snapshotFile) {
        this.context = context;
        this.admin = admin;
        this.crypto = crypto;
        this.snapshotFile = snapshotFile;
    }

    /** Every instance gets a new generated PID, before any bundle of a package is there. */
    @SuppressWarnings({"unchecked", "BanSerializableRead"})
    synchronized void restore() throws Exception {
        if (Files.exists(snapshotFile)) {
            try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(snapshotFile))) {
                snapshot = (Map<String, Map<String, Object>>) in.readObject();
            }
        }
        for (Map.Entry<String, Map<String, Object>> each : Map.copyOf(snapshot).entrySet()) {
            if (each.getValue().get(FACTORY) instanceof String factory) {
                create(factory, each.getKey(), each.getValue());
            } else {
                write(each.getKey(), each.getKey(), each.getValue());
            }
        }
    }

    /** A definition is found only in the file named for its PID, and only under that id. */
    synchronized void define(Bundle bundle, MetaTypeInformation information) throws Exception {
        for (String pid : Stream.of(information.getPids(), information.getFactoryPids())
                .flatMap(Arrays::stream)
                .toList()) {
            URL file = bundle.getEntry("OSGI-INF/metatype/" + pid + ".xml");
            if (file != null) {
                try (InputStream xml = file.openStream()) {
                    define(pid, MetatypeFile.read(xml));
                }
            }
        }
    }

    private void define(String pid, MetatypeFile definition) throws IOException {
        if (!definition.ocdId().equals(pid)) {
            return;
        }
        definitions.put(pid, definition);
        if (!definition.factory()) {
            write(pid, pid, Map.of());
        }
        for (Map.Entry<String, String> each : servicePids.entrySet()) {
            if (pid.equals(configuration(each.getValue()).getFactoryPid())) {
                write(each.getKey(), each.getValue(), Map.of());
            }
        }
    }

    /** A {@code ConfigurableComponent} has come. Without one, a configuration of no factory cannot be changed. */
    synchronized void track(ServiceReference<?> component) {
        if (component.getProperty(NAME) instanceof String name
                && component.getProperty("service.pid") instanceof String pid) {
            servicePids.putIfAbsent(name, pid);
        }
    }

    synchronized void untrack(ServiceReference<?> component) {
        servicePids.remove(String.valueOf(component.getProperty(NAME)));
    }

    /** A password that is given here is passed on in the clear. */
    synchronized void create(String factoryPid, String name, Map<String, Object> values) throws IOException {
        if (servicePids.containsKey(name)) {
            throw new IllegalArgumentException(name + " exists");
        }
        servicePids.put(name, admin.createFactoryConfiguration(factoryPid, null).getPid());
        save(name, write(name, servicePids.get(name), values));
    }

    synchronized void update(String name, Map<String, Object> values) throws Exception {
        String servicePid = Objects.requireNonNull(servicePids.get(name), name + " is not tracked");
        Map<String, Object> given = new HashMap<>(values);
        for (String key : definition(configuration(servicePid)).passwords()) {
            if (given.get(key) instanceof String password) {
                given.put(key, crypto.encrypt(password));
            }
        }
        save(name, write(name, servicePid, given));
    }

    synchronized void delete(String name) throws IOException {
        configuration(servicePids.remove(name)).delete();
        save(name, null);
    }

    synchronized List<String> factories() {
        return definitions.values().stream()
                .filter(MetatypeFile::factory)
                .map(MetatypeFile::pid)
                .toList();
    }

    synchronized String servicePid(String name) {
        return servicePids.get(name);
    }

    /** The console's list: one line for each service that names a tracked configuration and is not hidden. */
    synchronized List<String> console() throws Exception {
        return Stream.ofNullable(context.getAllServiceReferences(null, "(!(kura.ui.service.hide=true))"))
                .flatMap(Arrays::stream)
                .map(service -> String.valueOf(service.getProperty(NAME)))
                .filter(servicePids::containsKey)
                .sorted()
                .toList();
    }

    private Map<String, Object> write(String name, String servicePid, Map<String, Object> values) throws IOException {
        Configuration configuration = configuration(servicePid);
        MetatypeFile definition = definition(configuration);
        Map<String, Object> merged = new HashMap<>(definition == null ? Map.of() : definition.defaults());
        if (configuration.getProperties() != null) {
            merged.putAll(FrameworkUtil.asMap(configuration.getProperties()));
        }
        merged.putAll(values);
        merged.put(NAME, name);
        configuration.update(FrameworkUtil.asDictionary(merged));
        return new HashMap<>(FrameworkUtil.asMap(configuration.getProperties()));
    }

    private MetatypeFile definition(Configuration configuration) {
        return definitions.get(Objects.requireNonNullElse(configuration.getFactoryPid(), configuration.getPid()));
    }

    private Configuration configuration(String servicePid) throws IOException {
        return admin.getConfiguration(servicePid, "?");
    }

    private void save(String name, Map<String, Object> properties) throws IOException {
        snapshot.compute(name, (same, old) -> properties);
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(snapshotFile))) {
            out.writeObject(snapshot);
        }
    }
}
