package io.backlight.launcher.framework;

import io.backlight.launcher.folder.LaunchException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** The installed bundles, one to a symbolic name. For one thread. */
public final class InstalledBundles {
    private static final System.Logger LOG = System.getLogger(InstalledBundles.class.getName());

    private static final Comparator<Installed> STARTING_ORDER =
            Comparator.comparingInt(each -> FelixContainer.startLevel(each.jar().name()));

    /** In a running gateway, a display that came back long before its bus or driver would be reported unreachable. */
    private static final Comparator<Installed> SWAPPING_ORDER = STARTING_ORDER.thenComparing(
            each -> !each.jar().name().matches("io\\.backlight\\.(api|container|transport\\..*|driver\\..*)"));

    private final FelixContainer container;
    private final LifecycleRunner lifecycle;
    private final Map<String, BundleJar> shipped = new HashMap<>();
    private final Map<String, Installed> installed = new LinkedHashMap<>();
    private final SwapClock swaps = new SwapClock();
    private Map<String, BundleJar> updated = Map.of();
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
        swaps.register(container.context());
    }

    public Optional<BundleJar> shipped(String name) {
        return Optional.ofNullable(shipped.get(name));
    }

    /** What runs unless the deploy folder has something else: an update's jar, or else the shipped one. */
    public Optional<BundleJar> base(String name) {
        return Optional.ofNullable(updated.get(name)).or(() -> shipped(name));
    }

    /** Whether a jar of the deploy folder runs under this name. */
    public boolean isOverridden(String name) {
        return !installed(name).equals(base(name));
    }

    /** Changes whenever a shipped bundle does, but not with the shell, which is there for some runs only. */
    public String shippedDigest() throws IOException {
        StringBuilder all = new StringBuilder();
        for (BundleJar jar : new TreeMap<>(shipped).values()) {
            if (!jar.file().resolveSibling("").endsWith("shell")) {
                all.append(jar.digest());
            }
        }
        return UUID.nameUUIDFromBytes(all.toString().getBytes(StandardCharsets.US_ASCII))
                .toString();
    }

    public List<String> names() {
        return List.copyOf(installed.keySet());
    }

    public Optional<BundleJar> installed(String name) {
        return Optional.ofNullable(installed.get(name)).map(Installed::jar);
    }

    public void start() throws InterruptedException {
        started = true;
        List<Installed> ordered = new ArrayList<>(installed.values());
        ordered.sort(STARTING_ORDER);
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
        new Replacement(Map.of(jar.name(), Optional.of(jar)), updated).carryOut();
    }

    /** Takes the bundle out, unless another needs it. */
    public void remove(String name) throws BundleException, InterruptedException {
        new Replacement(Map.of(name, Optional.empty()), updated).carryOut();
    }

    /**
     * Gets ready to run these jars, by symbolic name, in place of the shipped ones and of any earlier update's.
     *
     * @throws BundleException if they do not fit with each other and the rest, be that with the deploy folder or without
     *     it; nothing has then been stopped
     */
    public Replacement prepareUpdate(Map<String, BundleJar> jars) throws BundleException {
        Map<String, Optional<BundleJar>> changes = new TreeMap<>();
        updated.keySet().forEach(name -> changes.put(name, shipped(name)));
        jars.forEach((name, jar) -> changes.put(name, Optional.of(jar)));
        changes.entrySet()
                .removeIf(each -> isOverridden(each.getKey()) || each.getValue().equals(installed(each.getKey())));
        Replacement replacement = new Replacement(changes, jars);
        replacement.requireFitUndeployed();
        return replacement;
    }

    /** Ends activations that have hung, if called now and again. */
    public void interruptOverdue() {
        lifecycle.interruptOverdue();
    }

    /** The message of a failure, without the resolver's long account. */
    public static String reason(Exception failure) {
        return String.valueOf(failure.getMessage()).split(" Unresolved requirements:", 2)[0];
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

    /** New bundles that are installed and resolved beside the old ones, which still run. */
    public final class Replacement {
        private final List<String> names;
        private final Map<String, BundleJar> updatedAfter;
        private final List<Installed> candidates = new ArrayList<>();
        private final List<Installed> leaving;

        private Replacement(Map<String, Optional<BundleJar>> changes, Map<String, BundleJar> updatedAfter)
                throws BundleException {
            names = List.copyOf(changes.keySet());
            this.updatedAfter = Map.copyOf(updatedAfter);
            leaving = installed.values().stream()
                    .filter(each -> names.contains(each.jar().name()))
                    .filter(each -> each.bundle().getState() != Bundle.UNINSTALLED)
                    .sorted(SWAPPING_ORDER.reversed())
                    .toList();
            try {
                for (BundleJar jar :
                        changes.values().stream().flatMap(Optional::stream).toList()) {
                    candidates.add(new Installed(jar, container.install(jar)));
                }
                BundleFit.require(container, bundlesOf(leaving), bundlesOf(candidates));
            } catch (BundleException e) {
                abandon();
                throw e;
            }
        }

        private void requireFitUndeployed() throws BundleException {
            List<Installed> running = new ArrayList<>(candidates);
            List<Installed> deployed = new ArrayList<>();
            List<BundleJar> hidden = new ArrayList<>();
            installed.forEach((name, each) -> {
                if (isOverridden(name)) {
                    Optional.ofNullable(updatedAfter.get(name))
                            .or(() -> shipped(name))
                            .ifPresent(hidden::add);
                }
                if (!names.contains(name) && each.bundle().getState() != Bundle.UNINSTALLED) {
                    (isOverridden(name) ? deployed : running).add(each);
                }
            });
            try {
                if (!deployed.isEmpty()) {
                    new UndeployedFit(bundlesOf(running), hidden, bundlesOf(deployed), bundlesOf(leaving))
                            .require(container);
                }
            } catch (BundleException e) {
                abandon();
                throw e;
            }
        }

        /** The symbolic names of the bundles that come, go or change. */
        public List<String> names() {
            return names;
        }

        /** Stops all the old ones before it starts any new one, so that no mixture runs. */
        public void carryOut() throws InterruptedException {
            swaps.begin();
            try {
                swap();
            } finally {
                swaps.end();
            }
        }

        private void swap() throws InterruptedException {
            boolean anyGone = false;
            for (Installed old : leaving) {
                anyGone |= uninstall(old);
            }
            if (anyGone) {
                container.refresh();
            }
            names.forEach(name -> Optional.ofNullable(installed.remove(name))
                    .map(Installed::jar)
                    .ifPresent(lifecycle::forget));
            updated = updatedAfter;
            candidates.sort(SWAPPING_ORDER);
            candidates.forEach(InstalledBundles.this::add);
            if (started) {
                for (Installed next : candidates) {
                    start(next);
                }
            }
        }

        public void abandon() {
            for (Installed candidate : candidates) {
                try {
                    candidate.bundle().uninstall();
                } catch (BundleException e) {
                    LOG.log(Level.WARNING, "Cannot take " + candidate.jar() + " out again: " + e.getMessage());
                }
            }
        }
    }

    private void add(Installed next) {
        BundleJar jar = next.jar();
        installed.put(jar.name(), next);
        if (!jar.equals(shipped.get(jar.name()))) {
            try {
                lifecycle.watch(jar);
            } catch (IOException e) {
                LOG.log(Level.WARNING, "Cannot list the classes of " + jar + ": " + e.getMessage());
            }
        }
    }

    private boolean uninstall(Installed old) throws InterruptedException {
        String how = "does not stop";
        try {
            if (lifecycle.stop(old.jar(), old.bundle()::uninstall)) {
                return true;
            }
        } catch (BundleException e) {
            how += " (" + e.getMessage() + ")";
        }
        LOG.log(Level.WARNING, old.jar() + " " + how + "; going on without it, and a restart will be rid of it");
        return false;
    }

    private static List<Bundle> bundlesOf(List<Installed> some) {
        return some.stream().map(Installed::bundle).toList();
    }
}
