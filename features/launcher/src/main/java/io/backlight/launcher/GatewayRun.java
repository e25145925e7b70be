package io.backlight.launcher;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleException;

/** One run of the gateway, from taking the data folder to the end of the process. */
final class GatewayRun {
    private static final System.Logger LOG = System.getLogger("Launcher");
    private static final long SCAN_MILLIS = 200;
    private static final long BUSY_LIMIT_SECONDS = 20;

    private final Installation installation;
    private final Arguments.Run arguments;
    private final DataFolder data;
    private final Container container;

    /** Taken while bundles are started or swapped, and for good once the gateway stops. */
    private final Semaphore busy = new Semaphore(0);

    GatewayRun(Installation installation, Arguments.Run arguments)
            throws LaunchException, IOException, BundleException {
        this.installation = installation;
        this.arguments = arguments;
        data = new DataFolder(arguments.data());
        // JNA unpacks its native library there; /tmp may be mounted noexec.
        System.getProperties().putIfAbsent("jna.tmpdir", data.scratch().toString());
        container = new Container(
                data.scratch(),
                installation.sharedPackages(),
                Map.of(
                        "backlight.config", arguments.config().toString(),
                        "backlight.data", arguments.data().toString()));
    }

    /** Returns when the framework has stopped, by a signal or from the shell. */
    void untilStopped() throws LaunchException, IOException, BundleException, InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::shutDown, "shutdown"));
        List<Path> shipped = new ArrayList<>(installation.bundles());
        if (arguments.shell()) {
            shipped.addAll(installation.shellBundles());
        }
        Bundles bundles = new Bundles(container, shipped);
        Deployer deployer = new Deployer(data.deploy(), data.scratch(), bundles);
        deployer.step();
        bundles.start();
        LOG.log(
                Level.INFO,
                "Backlight Gateway " + Installation.version() + " started; configuration in " + arguments.config()
                        + ", data in " + arguments.data());
        busy.release();
        while (!container.awaitStop(SCAN_MILLIS)) {
            busy.acquire();
            deployer.step();
            busy.release();
        }
    }

    /** Ends the process itself, because the JVM would report an orderly stop on SIGTERM as exit status 143. */
    private void shutDown() {
        int status = 1;
        try (data) {
            if (busy.tryAcquire(BUSY_LIMIT_SECONDS, TimeUnit.SECONDS) && container.stop()) {
                LOG.log(Level.INFO, "Backlight Gateway stopped");
                status = 0;
            } else {
                LOG.log(Level.ERROR, "A bundle did not stop in time; ending without it");
            }
        } catch (IOException | BundleException | InterruptedException e) {
            LOG.log(Level.WARNING, "Could not tidy up: " + e);
        }
        Runtime.getRuntime().halt(status);
    }
}
