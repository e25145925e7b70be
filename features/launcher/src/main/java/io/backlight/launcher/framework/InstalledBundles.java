package io.backlight.launcher.framework;

import io.backlight.launcher.folder.LaunchException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.resource.Namespace;

/** The installed bundles, one to a symbolic name. For one thread. */
public final class InstalledBundles {
    private static final System.Logger LOG = System.getLogger(InstalledBundles.class.getName());

    private final FelixContainer container;
    private final LifecycleRunner lifecycle;
    private final Map<String, BundleJar> shipped = new HashMap<>();
    private final Map<String, Installed> installed = new LinkedHashMap<>();
    private boolean started;

    private record Installed(BundleJar jar, Bundle bundle) {}

    /** Installs the shipped jars, without starting them. */
    public InstalledBundles(FelixContainer container, LifecycleRunner lifecycle, List<Path> files)
            throws LaunchException, BundleException {
        this.lifecycle = lifecycle;
        this.container = container;
        List<Bundle> bundles = new ArrayList<>();
        for (Path file : files) {
            try {
                BundleJar jar = BundleJar.read(file);
                Bundle bundle = container.install(jar);
                bundles.add(bundle);
                shipped.put(jar.name(), jar);
                installed.put(jar.name(), new Installed(jar, bundle));
            } catch (IOException e) {
                throw new LaunchException(file + " is not a bundle (" + e.getMessage() + "); install the gateway anew");
            }
        }
        container.resolve(bundles);
    }

    public Optional<BundleJar> shipped(String name) {
        return Optional.ofNullable(shipped.get(name));
    }

    public Optional<BundleJar> installed(String name) {
        return Optional.ofNullable(installed.get(name)).map(Installed::jar);
    }

    public void start() throws InterruptedException {
        started = true;
        List<Installed> ordered = new ArrayList<>(installed.values());
        ordered.sort(Comparator.comparingInt(
                each -> FelixContainer.startLevel(each.jar().name())));
        for (Installed each : ordered) {
            start(each);
        }
    }

    private void start(Installed each) throws InterruptedException {
        try {
            if (!FelixContainer.isFragment(each.bundle())) {
                lifecycle.start(each.jar(), each.bundle()::start);
            }
        } catch (BundleException e) {
            Throwable cause = e.getCause();
            LOG.log(Level.ERROR, each.jar() + " cannot start: " + (cause == null ? e.getMessage() : cause));
        }
    }

    /**
     * Puts the jar in the place of its namesake, if there is one. Whether it then runs, {@link #defect} tells.
     *
     * @throws BundleException if it does not fit with the other bundles; nothing has then been stopped
     */
    public void replace(BundleJar jar) throws BundleException, InterruptedException {
        Bundle candidate = container.install(jar);
        try {
            if (!container.resolve(List.of(candidate))) {
                // Only an attempt to start it gives the reason.
                candidate.start(Bundle.START_TRANSIENT);
            }
            uninstall(jar.name(), candidate.adapt(BundleRevision.class));
        } catch (BundleException e) {
            candidate.uninstall();
            throw e;
        }
        Installed next = new Installed(jar, candidate);
        installed.put(jar.name(), next);
        if (!jar.equals(shipped.get(jar.name()))) {
            try {
                lifecycle.watch(jar);
            } catch (IOException e) {
                LOG.log(Level.WARNING, "Cannot list the classes of " + jar + ": " + e.getMessage());
            }
        }
        if (started) {
            start(next);
        }
    }

    /** Takes the bundle out, unless another needs it. */
    public void remove(String name) throws BundleException, InterruptedException {
        uninstall(name, null);
    }

    /** Whether the jar's activation has hung. Call it now and again, as that is what ends such an activation. */
    public boolean hasHung(BundleJar jar) {
        lifecycle.interruptOverdue();
        return lifecycle.hasHung(jar);
    }

    /** Why the bundle is not running as it should, if it is not. */
    public Optional<String> defect(String name) {
        Installed each = installed.get(name);
        if (!started || each == null || each.bundle().getState() == Bundle.UNINSTALLED) {
            return Optional.empty();
        }
        if (lifecycle.hasHung(each.jar())) {
            return Optional.of(
                    "its activation hangs: it had not ended after " + LifecycleRunner.LIMIT.toSeconds() + " s");
        }
        return container.defect(each.bundle());
    }

    private void uninstall(String name, @Nullable BundleRevision successor)
            throws BundleException, InterruptedException {
        Installed old = installed.get(name);
        if (old != null && old.bundle().getState() != Bundle.UNINSTALLED) {
            requireNoLoss(old.bundle(), successor);
            if (lifecycle.stop(old.jar(), old.bundle()::uninstall)) {
                container.refresh();
            } else {
                LOG.log(
                        Level.WARNING,
                        old.jar() + " does not stop; going on without it, and a restart will be rid of it");
            }
        }
        Optional.ofNullable(installed.remove(name)).map(Installed::jar).ifPresent(lifecycle::forget);
    }

    /** Whatever other bundles must have from the old one, its successor has to offer too. */
    private static void requireNoLoss(Bundle old, @Nullable BundleRevision successor) throws BundleException {
        BundleWiring wiring = old.adapt(BundleWiring.class);
        for (BundleWire wire : wiring == null ? List.<BundleWire>of() : wiring.getProvidedWires(null)) {
            BundleRevision dependent = wire.getRequirer();
            String resolution = wire.getRequirement()
                    .getDirectives()
                    .getOrDefault(Namespace.REQUIREMENT_RESOLUTION_DIRECTIVE, Namespace.RESOLUTION_MANDATORY);
            boolean binding = resolution.equals(Namespace.RESOLUTION_MANDATORY)
                    && !dependent.getSymbolicName().equals(old.getSymbolicName());
            boolean met = successor != null
                    && successor.getDeclaredCapabilities(wire.getRequirement().getNamespace()).stream()
                            .anyMatch(wire.getRequirement()::matches);
            if (binding && !met) {
                throw new BundleException(dependent.getSymbolicName() + " would be left without "
                        + wire.getRequirement().getDirectives().get(Namespace.REQUIREMENT_FILTER_DIRECTIVE));
            }
        }
    }
}
