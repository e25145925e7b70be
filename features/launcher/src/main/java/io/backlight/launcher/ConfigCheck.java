package io.backlight.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;

/** {@code --check}: starts the bundles with no configuration, and has the config bundle judge the files. */
final class ConfigCheck {
    private static final String PROPERTY = "backlight.check";

    private ConfigCheck() {}

    static List<String> faults(Installation installation, Path config)
            throws LaunchException, IOException, BundleException, InterruptedException {
        try (Scratch scratch = Scratch.temporary()) {
            Container container = new Container(
                    scratch.folder(),
                    installation.sharedPackages(),
                    Map.of(
                            "backlight.config",
                            config.toString(),
                            "backlight.data",
                            scratch.folder().toString(),
                            PROPERTY,
                            "true"));
            try {
                new Bundles(container, installation.bundles()).start();
                return ask(container.context());
            } finally {
                container.stop();
            }
        }
    }

    private static List<String> ask(BundleContext context) throws LaunchException {
        try {
            for (ServiceReference<?> reference :
                    context.getServiceReferences(Callable.class, "(" + PROPERTY + "=true)")) {
                if (((Callable<?>) context.getService(reference)).call() instanceof List<?> lines) {
                    return lines.stream().map(String::valueOf).toList();
                }
            }
        } catch (Exception e) {
            throw new LaunchException("the check itself failed: " + e);
        }
        throw new LaunchException("the config bundle is not running, so nothing was checked; install the gateway anew");
    }
}
