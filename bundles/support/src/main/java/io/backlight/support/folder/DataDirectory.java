package io.backlight.support.folder;

import java.nio.file.Path;
import org.osgi.framework.BundleContext;

/** Finds the folder for stored data. It lies outside each bundle's own area, which goes when the bundle does. */
public final class DataDirectory {
    /** The framework property that names the folder. */
    public static final String PROPERTY = "backlight.data";

    private DataDirectory() {}

    /** The folder, which may not exist yet: as named, or else {@code backlight} in Karaf's or the framework's data. */
    public static Path of(BundleContext context) {
        String named = context.getProperty(PROPERTY);
        if (named != null) {
            return Path.of(named);
        }
        String karaf = context.getProperty("karaf.data");
        return karaf != null
                ? Path.of(karaf, "backlight")
                : context.getBundle(0).getDataFile("backlight").toPath();
    }
}
