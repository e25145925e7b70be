package io.backlight.launcher;

import io.backlight.launcher.deploy.Deployer;
import io.backlight.launcher.folder.DataFolder;
import io.backlight.launcher.folder.DataOwner;
import io.backlight.launcher.folder.Installation;
import io.backlight.launcher.folder.JnaLocation;
import io.backlight.launcher.folder.LaunchException;
import io.backlight.launcher.framework.FelixContainer;
import io.backlight.launcher.framework.InstalledBundles;
import io.backlight.launcher.framework.LifecycleRunner;
import io.backlight.launcher.framework.ProblemPublisher;
import io.backlight.launcher.process.CLibrary;
import io.backlight.launcher.process.ProcessImage;
import io.backlight.launcher.update.UpdateService;
import io.backlight.launcher.update.UpdateStore;
import io.backlight.launcher.update.UpdateSupervisor;
import io.backlight.launcher.watchdog.SystemdNotifier;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;

/** One run of the gateway, from taking the data folder to the end of the process. */
final class GatewayRun {
    private static final System.Logger LOG = System.getLogger("Launcher");

    private static final long BUSY_LIMIT_SECONDS = 20;

    private final Installation installation;
    private final Arguments.Run arguments;
    private final DataFolder data;
    private final FelixContainer container;
    private final LifecycleRunner lifecycle = new LifecycleRunner();
    private final Optional<String> dataProblem;

    /** Taken while bundles are started or swapped, and for good once the gateway stops. */
    private final Semaphore busy = new Semaphore(0);

    private final AtomicBoolean restarting = new AtomicBoolean();
    private volatile Optional<SystemdNotifier> systemd = Optional.empty();
    private volatile Optional<UpdateSupervisor> supervisor = Optional.empty();
    private volatile boolean ending;
    private @Nullable Integer stopStatus;

    GatewayRun(Installation installation, Arguments.Run arguments)
            throws LaunchException, IOException, BundleException {
        this.installation = installation;
        this.arguments = arguments;
        data = new DataFolder(arguments.data());
        dataProblem = DataOwner.leftByRoot(arguments.data());
        dataProblem.ifPresent(problem -> LOG.log(Level.WARNING, problem));
        JnaLocation.locate(installation, data.scratch());
        container = new FelixContainer(
                data.scratch(),
                installation.sharedPackages(),
                Map.of(
                        "backlight.config", arguments.config().toString(),
                        "backlight.data", arguments.data().toString()));
    }

    /** Returns when the framework has stopped, by a signal or from the shell. */
    void untilStopped() throws LaunchException, IOException, BundleException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::shutDown, "shutdown"));
        try {
            run();
        } catch (InterruptedException stopping) {
            busy.release();
        } finally {
            if (restarting.get()) {
                // The restart ends this thread with all others. To return would end the process.
                new Semaphore(0).acquireUninterruptibly();
            }
        }
    }

    private void run() throws LaunchException, IOException, BundleException, InterruptedException {
        List<Path> shipped = new ArrayList<>(installation.bundles());
        if (arguments.shell()) {
            shipped.addAll(installation.shellBundles());
        }
        InstalledBundles bundles = new InstalledBundles(container, lifecycle, shipped);
        Deployer deployer = new Deployer(data.deploy(), data.scratch(), bundles, false);
        ProblemPublisher publisher = new ProblemPublisher(container.context());
        UpdateSupervisor updates =
                new UpdateSupervisor(new UpdateStore(arguments.data(), false), bundles, System::nanoTime);
        supervisor = Optional.of(updates);
        updates.resume();
        new UpdateService(updates, container.context()).register();
        deployer.step();
        AdminServices.register(container.context(), () -> prepareRestart(updates));
        bundles.start();
        systemd = SystemdNotifier.of(System.getenv(), container.context());
        LOG.log(
                Level.INFO,
                "Backlight Gateway " + Installation.version() + " started; configuration in " + arguments.config()
                        + ", data in " + arguments.data());
        systemd.ifPresent(SystemdNotifier::ready);
        busy.release();
        while (!container.awaitStop(Deployer.STEP_MILLIS)) {
            busy.acquire();
            updates.step();
            if (!updates.isOnTrial()) {
                deployer.step();
            }
            Map<String, String> problems = new HashMap<>(deployer.refusals());
            dataProblem.ifPresent(problem -> problems.put("data folder", problem));
            publisher.show(problems);
            data.handOver();
            systemd.ifPresent(SystemdNotifier::stepped);
            busy.release();
            if (lifecycle.hasLostSharedThread()) {
                throw new LaunchException(
                        "a refused jar holds a thread that the other bundles need; ending, so that the supervisor starts the gateway without it");
            }
        }
    }

    private Runnable prepareRestart(UpdateSupervisor updates) throws IOException, LaunchException {
        if (updates.isBusy()) {
            throw new LaunchException("an update is under way, which a restart would undo; wait for its end");
        }
        ProcessImage image = new ProcessImage(CLibrary.of(container.context()));
        return () -> {
            if (!restarting.getAndSet(true)) {
                new Thread(() -> restart(image), "restart").start();
            }
        };
    }

    /** A signal that comes while the bundles stop wins. If the restart fails, a supervisor is left to do it. */
    private void restart(ProcessImage image) {
        try {
            systemd.ifPresent(SystemdNotifier::restarting);
            stopOnce();
            if (!ending) {
                image.replace();
            }
        } catch (IOException | RuntimeException e) {
            LOG.log(Level.ERROR, "Cannot start again; ending, so that a supervisor does it", e);
            Runtime.getRuntime().halt(1);
        }
    }

    /** Ends the process itself, because the JVM would report an orderly stop on SIGTERM as exit status 143. */
    private void shutDown() {
        ending = true;
        systemd.ifPresent(SystemdNotifier::stopping);
        Runtime.getRuntime().halt(stopOnce());
    }

    private synchronized int stopOnce() {
        if (stopStatus == null) {
            stopStatus = stop();
        }
        return stopStatus;
    }

    /** Stops the bundles, and gives the exit status. */
    private int stop() {
        int status = 1;
        lifecycle.cancel();
        try (data) {
            boolean idle = busy.tryAcquire(BUSY_LIMIT_SECONDS, TimeUnit.SECONDS);
            supervisor.ifPresent(UpdateSupervisor::stopping);
            if (idle && container.stop(lifecycle.freeThreads())) {
                LOG.log(Level.INFO, "Backlight Gateway stopped");
                status = 0;
            } else {
                LOG.log(Level.ERROR, "A bundle did not stop in time; ending without it");
            }
        } catch (IOException | BundleException | InterruptedException e) {
            LOG.log(Level.WARNING, "Could not tidy up: " + e);
        }
        return status;
    }
}
