package io.backlight.support.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Finds the folder for stored data. It lies outside the framework's storage, which a clean start wipes. */
public final class DataDirectory {
    /** The framework property that names the folder. */
    public static final String PROPERTY = "backlight.data";

    private static final String NAME = "backlight";

    private DataDirectory() {}

    /** The folder, which may not exist yet: as named, or in Karaf's or Kura's data, or beside the framework's storage. */
    public static Path of(BundleContext context) {
        return path(context, PROPERTY)
                .or(() -> path(context, "karaf.data", NAME))
                .or(() -> path(context, "kura.data", NAME))
                .or(() -> path(context, "kura.home", "data", NAME))
                .or(() -> besideStorage(context))
                .orElseGet(() -> inStorage(context));
    }

    /** The place inside the framework's storage. Earlier releases kept the data there, and it is the last resort. */
    public static Path inStorage(BundleContext context) {
        return context.getBundle(0).getDataFile(NAME).toPath();
    }

    private static Optional<Path> besideStorage(BundleContext context) {
        Path beside = path(context, Constants.FRAMEWORK_STORAGE)
                .map(storage -> Path.of(storage.toAbsolutePath().normalize() + "." + NAME))
                .orElse(Path.of(NAME + "-data").toAbsolutePath());
        Path parent = beside.getParent();
        return Optional.of(beside)
                .filter(folder -> Files.exists(folder) || (parent != null && Files.isWritable(parent)));
    }

    private static Optional<Path> path(BundleContext context, String property, String... below) {
        return Optional.ofNullable(context.getProperty(property))
                .filter(value -> !value.isBlank())
                .map(value -> Path.of(value, below));
    }
}
