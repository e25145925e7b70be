package io.backlight.support.folder;

import java.nio.file.Path;
import java.util.Optional;
import org.osgi.framework.BundleContext;

/** Finds the folder of the .cfg files, to which the paths in them are relative. */
public final class ConfigDirectory {
    /** The framework property that names the folder. */
    public static final String PROPERTY = "backlight.config";

    private ConfigDirectory() {}

    /** As named; or else in Karaf a sub-folder of {@code etc}, where FileInstall does not look; or else none. */
    public static Optional<Path> of(BundleContext context) {
        return Optional.ofNullable(context.getProperty(PROPERTY))
                .map(Path::of)
                .or(() -> Optional.ofNullable(context.getProperty("karaf.etc")).map(etc -> Path.of(etc, "backlight")));
    }
}
