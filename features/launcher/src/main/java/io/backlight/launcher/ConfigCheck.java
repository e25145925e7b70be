package io.backlight.launcher;

import io.backlight.launcher.deploy.Deployer;
import io.backlight.launcher.folder.Installation;
import io.backlight.launcher.folder.JnaLocation;
import io.backlight.launcher.folder.LaunchException;
import io.backlight.launcher.folder.ScratchFolder;
import io.backlight.launcher.framework.FelixContainer;
import io.backlight.launcher.framework.InstalledBundles;
import io.backlight.launcher.framework.LifecycleRunner;
import io.backlight.launcher.update.UpdateStore;
import io.backlight.launcher.update.UpdateSupervisor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/**
 * {@code --check} and {@code --plan}: starts the bundles with no configuration, has the config bundle judge the files
 * and, given a day, has the schedule bundle lay out the good ones.
 */
final class ConfigCheck {
    private static final String PROPERTY = "backlight.check";

    /** The Debian package's folders, of which the first implies the second. */
    private static final Path PACKAGE_CONFIG = Path.of("/etc/backlight-gateway");

    private static final Path PACKAGE_DATA = Path.of("/var/lib/backlight-gateway");

    /** Lines to print. */
    record Findings(List<String> faults, List<String> plan) {}

    private ConfigCheck() {}

    static Findings run(Installation installation, Arguments.Check check, Optional<LocalDate> day)
            throws LaunchException, IOException, BundleException, InterruptedException {
        Path config = check.config();
        Optional<Path> data =
                check.data().or(() -> Optional.of(PACKAGE_DATA).filter(unused -> config.equals(PACKAGE_CONFIG)));
        Optional<Path> deploy = data.map(folder -> folder.resolve("deploy")).filter(folder -> !Files.notExists(folder));
        if (deploy.isPresent() && !Files.isReadable(deploy.get())) {
            throw new LaunchException(
                    deploy.get() + " cannot be read, so its bundles would be left out; check as the gateway's user");
        }
        try (ScratchFolder scratch = ScratchFolder.temporary()) {
            JnaLocation.locate(installation, scratch.folder());
            FelixContainer container = new FelixContainer(
                    scratch.folder(),
                    installation.sharedPackages(),
                    Map.of(
                            "backlight.config",
                            config.toString(),
                            "backlight.data",
                            scratch.folder().toString(),
                            PROPERTY,
                            "true"));
            LifecycleRunner lifecycle = new LifecycleRunner();
            try {
                InstalledBundles bundles = new InstalledBundles(container, lifecycle, installation.bundles());
                if (data.isPresent()) {
                    new UpdateSupervisor(new UpdateStore(data.get(), true), bundles, System::nanoTime).resume();
                }
                List<String> faults;
                if (deploy.isEmpty()) {
                    bundles.start();
                    faults = ask(container.context());
                } else {
                    faults = askWith(
                            new Deployer(deploy.get(), scratch.folder(), bundles, true), bundles, container.context());
                }
                return new Findings(faults, day.isPresent() ? plan(container.context(), day.get()) : List.of());
            } finally {
                container.stop(lifecycle.freeThreads());
            }
        }
    }

    /** A jar that a running gateway would refuse is a fault, and the files are judged without it. */
    private static List<String> askWith(Deployer deployer, InstalledBundles bundles, BundleContext context)
            throws LaunchException, InterruptedException {
        deployer.step();
        bundles.start();
        deployer.step();
        Map<String, String> refusals;
        List<String> faults;
        do {
            refusals = deployer.refusals();
            faults = ask(context);
            deployer.step();
        } while (!refusals.equals(deployer.refusals()));
        return Stream.concat(
                        refusals.entrySet().stream().map(jar -> jar.getKey() + ": " + jar.getValue()), faults.stream())
                .toList();
    }

    /** The launcher shares no classes with the bundles, so the service's property has to vouch for its type. */
    @SuppressWarnings("unchecked")
    private static List<String> plan(BundleContext context, LocalDate day) throws LaunchException {
        try {
            for (ServiceReference<?> reference :
                    context.getServiceReferences(Function.class, "(backlight.plan=true)")) {
                return ((Function<LocalDate, List<String>>) context.getService(reference)).apply(day);
            }
        } catch (InvalidSyntaxException | RuntimeException e) {
            throw new LaunchException("working out the plan failed: " + e);
        }
        throw new LaunchException("the schedule bundle is not running, so there is no plan; install the gateway anew");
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
