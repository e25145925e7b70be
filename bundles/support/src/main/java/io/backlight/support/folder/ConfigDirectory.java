package io.backlight.support.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.osgi.framework.BundleContext;

/** Finds the folder of the .cfg files, to which the paths in them are relative. */
public final class ConfigDirectory {
    /** The framework property that names the folder. */
    public static final String PROPERTY = "backlight.config";

    private static final String NAME = "backlight";

    private ConfigDirectory() {}

    /** As named; or else the default in Karaf; or else none. */
    public static Optional<Path> of(BundleContext context) {
        return property(context, PROPERTY).or(() -> inKaraf(context));
    }

    /** The default in Karaf. It is not under {@code etc}, where FileInstall copies each folder into a jar. */
    public static Optional<Path> inKarafBase(BundleContext context) {
        return property(context, "karaf.base").map(base -> base.resolve(NAME));
    }

    /** The default of earlier releases, which still counts where it exists and the present one does not. */
    public static Optional<Path> inKarafEtc(BundleContext context) {
        return property(context, "karaf.etc").map(etc -> etc.resolve(NAME));
    }

    private static Optional<Path> inKaraf(BundleContext context) {
        return inKarafBase(context)
                .filter(Files::isDirectory)
                .or(() -> inKarafEtc(context).filter(Files::isDirectory))
                .or(() -> inKarafBase(context));
    }

    private static Optional<Path> property(BundleContext context, String name) {
        return Optional.ofNullable(context.getProperty(name)).map(Path::of);
    }
}
