package io.backlight.launcher;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** The installed bundles, one to a symbolic name. For one thread. */
final class Bundles {
    private static final System.Logger LOG = System.getLogger(Bundles.class.getName());

    private final Container container;
    private final Map<String, Bundle> installed = new LinkedHashMap<>();

    Bundles(Container container, List<Path> files) throws LaunchException, BundleException {
        this.container = container;
        for (Path file : files) {
            try {
                BundleJar jar = BundleJar.read(file);
                installed.put(jar.name(), container.install(jar));
            } catch (IOException e) {
                throw new LaunchException(file + " is not a bundle (" + e.getMessage() + "); install the gateway anew");
            }
        }
    }

    void start() {
        List<Bundle> ordered = new ArrayList<>(installed.values());
        container.resolve(ordered);
        ordered.sort(Comparator.comparingInt(bundle -> Container.startLevel(bundle.getSymbolicName())));
        for (Bundle bundle : ordered) {
            try {
                if (!Container.isFragment(bundle)) {
                    bundle.start();
                }
            } catch (BundleException e) {
                LOG.log(Level.ERROR, bundle.getSymbolicName() + " cannot start: " + e.getMessage());
            }
        }
    }
}
