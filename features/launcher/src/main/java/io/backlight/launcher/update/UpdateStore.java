package io.backlight.launcher.update;

import io.backlight.launcher.framework.BundleJar;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;

/**
 * The folder {@code <data>/updates}. Jars are named by their SHA-256 and never change; one rename of the state file
 * changes which of them count. Whatever that file names is on the disk before it.
 */
public final class UpdateStore {
    private static final System.Logger LOG = System.getLogger(UpdateStore.class.getName());

    private final Path folder;
    private final Path stateFile;
    private final DeathCount deaths;
    private final boolean readOnly;

    /** With {@code readOnly}, as for a check, nothing is written or deleted. */
    public UpdateStore(Path data, boolean readOnly) {
        this(data, readOnly, Path.of("/proc/sys/kernel/random/boot_id"));
    }

    UpdateStore(Path data, boolean readOnly, Path bootIdFile) {
        folder = data.resolve("updates");
        stateFile = folder.resolve("state.properties");
        deaths = new DeathCount(folder.resolve("starts"), bootIdFile, readOnly);
        this.readOnly = readOnly;
    }

    DeathCount deaths() {
        return deaths;
    }

    /** Where the updater bundle leaves the jars of a verified package. */
    Path staging() {
        return folder.resolve("staged");
    }

    boolean exists() {
        return Files.isDirectory(folder);
    }

    UpdateState read() throws IOException {
        if (Files.notExists(stateFile)) {
            return UpdateState.NONE;
        }
        try (InputStream in = Files.newInputStream(stateFile)) {
            Properties file = new Properties();
            file.load(in);
            return UpdateState.decode(file);
        } catch (RuntimeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    void write(UpdateState state) throws IOException {
        if (readOnly) {
            return;
        }
        Files.createDirectories(folder);
        Path draft = folder.resolve("state.new");
        try (OutputStream out = Files.newOutputStream(draft)) {
            state.encode().store(out, null);
        }
        publish(draft, stateFile);
        sync(folder.resolve(".."));
    }

    /** Moves the staged jars among the others. */
    List<BundleJar> takeStaged() throws IOException {
        List<BundleJar> jars = new ArrayList<>();
        for (Path staged : list(staging(), "*")) {
            BundleJar jar = BundleJar.read(staged);
            jar.verify();
            Path file = jarFile(jar.digest());
            publish(staged, file);
            jars.add(new BundleJar(file, jar.name(), jar.version()));
        }
        return jars;
    }

    /** By symbolic name. Fails unless each jar is as it was when it was installed. */
    Map<String, BundleJar> jarsOf(BundleSet set) throws IOException {
        Map<String, BundleJar> jars = new TreeMap<>();
        for (Map.Entry<String, String> entry : set.jarDigests().entrySet()) {
            try {
                BundleJar jar = BundleJar.read(jarFile(entry.getValue()));
                if (!jar.digest().equals(entry.getValue())) {
                    throw new IOException("its content has changed");
                }
                jars.put(entry.getKey(), jar);
            } catch (IOException e) {
                throw new IOException(
                        "the stored jar of " + entry.getKey() + " is damaged (" + e.getMessage() + ")", e);
            }
        }
        return jars;
    }

    /** Deletes what is staged, and the jars that the state on the disk does not name. Not during a trial. */
    void tidy() {
        if (readOnly) {
            return;
        }
        try {
            for (Path staged : list(staging(), "*")) {
                Files.delete(staged);
            }
            Files.deleteIfExists(staging());
            UpdateState stored = read();
            Set<String> needed = new HashSet<>(stored.current().jarDigests().values());
            if (stored.previous() != null) {
                needed.addAll(stored.previous().jarDigests().values());
            }
            List<Path> unused = list(folder, "*.jar");
            needed.forEach(digest -> unused.remove(jarFile(digest)));
            for (Path jar : unused) {
                Files.delete(jar);
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot tidy " + folder + ": " + e);
        }
    }

    private Path jarFile(String digest) {
        return folder.resolve(digest + ".jar");
    }

    private void publish(Path draft, Path file) throws IOException {
        sync(draft);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        sync(folder);
    }

    private static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    private static List<Path> list(Path parent, String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        if (Files.isDirectory(parent)) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, glob)) {
                entries.forEach(files::add);
            }
        }
        Collections.sort(files);
        return files;
    }
}
