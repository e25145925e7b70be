package io.backlight.launcher.framework;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.felix.framework.Felix;
import org.apache.felix.framework.Logger;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** The OSGi framework. It remembers nothing from one run to the next, so no power cut can leave it unable to start. */
public final class FelixContainer {
    private static final System.Logger LOG = System.getLogger(FelixContainer.class.getName());
    private static final long STOP_LIMIT_MILLIS = 20_000;

    /** Start levels. Configuration starts last, when every validator is there to judge it, and stops first. */
    private static final int LIBRARIES = 1;

    private static final int GATEWAY = 2;
    private static final int CONFIGURATION = 3;

    private final Framework framework;

    /** The first exception that was reported of each bundle's code, by the bundle's id. */
    private final Map<Long, String> thrown = new ConcurrentHashMap<>();

    public FelixContainer(Path scratch, String sharedPackages, Map<String, String> properties) throws BundleException {
        Map<String, Object> settings = new HashMap<>(properties);
        settings.put(Constants.FRAMEWORK_STORAGE, scratch.resolve("felix").toString());
        settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, sharedPackages);
        settings.put(Constants.FRAMEWORK_BEGINNING_STARTLEVEL, Integer.toString(CONFIGURATION));
        // A replacement is tried out beside the bundle that it replaces.
        settings.put(Constants.FRAMEWORK_BSNVERSION, Constants.FRAMEWORK_BSNVERSION_MULTIPLE);
        settings.put("felix.cache.locking", "false");
        settings.put("felix.bootdelegation.implicit", "false");
        settings.put("felix.resolver.parallelism", "1");
        settings.put("felix.log.logger", new FelixLog());
        // The .cfg files are the record; Config Admin's own copy would only put passwords on disk once more.
        settings.put("felix.cm.pm", "memory");
        // The launcher locks the data folder itself; a second lock in the same process would undo the first.
        settings.put("backlight.data.locked", "true");
        framework = new Felix(settings);
        framework.start();
        // The other end is the bundles' DefectReport.
        BiConsumer<Bundle, Throwable> listener =
                (bundle, cause) -> thrown.putIfAbsent(bundle.getBundleId(), cause.toString());
        context()
                .registerService(
                        BiConsumer.class.getName(),
                        listener,
                        FrameworkUtil.asDictionary(Map.of("backlight.defects", "true")));
        context().registerService(ResolverHookFactory.class, triggers -> new SideBySide(), null);
    }

    public BundleContext context() {
        return framework.getBundleContext();
    }

    /** Installs the jar where it lies, without starting it. */
    Bundle install(BundleJar jar) throws BundleException {
        framework.adapt(FrameworkStartLevel.class).setInitialBundleStartLevel(startLevel(jar.name()));
        return context().installBundle(location(jar));
    }

    static int startLevel(String symbolicName) {
        if (symbolicName.equals("io.backlight.config")) {
            return CONFIGURATION;
        }
        return symbolicName.startsWith("io.backlight.") ? GATEWAY : LIBRARIES;
    }

    static boolean isFragment(Bundle bundle) {
        return (bundle.adapt(BundleRevision.class).getTypes() & BundleRevision.TYPE_FRAGMENT) != 0;
    }

    public boolean resolve(Collection<Bundle> bundles) {
        return framework.adapt(FrameworkWiring.class).resolveBundles(bundles);
    }

    Optional<String> defect(Bundle bundle) {
        return BundleDiagnosis.of(bundle, context())
                .or(() ->
                        Optional.ofNullable(thrown.get(bundle.getBundleId())).map(cause -> "its code throws " + cause));
    }

    /** Lets go of uninstalled bundles, restarting whatever was wired to them. */
    void refresh() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        framework.adapt(FrameworkWiring.class).refreshBundles(null, event -> done.countDown());
        if (!done.await(STOP_LIMIT_MILLIS, TimeUnit.MILLISECONDS)) {
            LOG.log(Level.WARNING, "The framework is slow to let go of a replaced bundle; going on without it");
        }
        ServiceUseRecords.dropThoseOfUninstalledBundles(framework);
        thrown.keySet().removeIf(id -> context().getBundle(id) == null);
    }

    /** Waits for at most the given time, and says whether the framework has stopped. */
    public boolean awaitStop(long millis) throws InterruptedException {
        return framework.waitForStop(millis).getType() != FrameworkEvent.WAIT_TIMEDOUT;
    }

    /** Says whether every bundle stopped in time, but for those of the jars that hang. */
    public boolean stop(Set<BundleJar> hanging) throws BundleException, InterruptedException {
        if (hanging.isEmpty()) {
            framework.stop();
            return awaitStop(STOP_LIMIT_MILLIS);
        }
        // The framework would wait for them, and never come to the rest.
        Set<String> skipped = hanging.stream().map(FelixContainer::location).collect(Collectors.toSet());
        Thread stopper = new Thread(
                () -> Arrays.stream(context().getBundles())
                        .filter(bundle -> !skipped.contains(bundle.getLocation()))
                        .filter(bundle -> startLevel(bundle.getSymbolicName()) > LIBRARIES && !isFragment(bundle))
                        .sorted(Comparator.comparingInt((Bundle bundle) -> startLevel(bundle.getSymbolicName()))
                                .thenComparingLong(Bundle::getBundleId)
                                .reversed())
                        .forEach(FelixContainer::stopQuietly),
                "bundle-stop");
        stopper.setDaemon(true);
        stopper.start();
        stopper.join(STOP_LIMIT_MILLIS);
        return !stopper.isAlive();
    }

    private static void stopQuietly(Bundle bundle) {
        try {
            bundle.stop();
        } catch (BundleException | IllegalStateException e) {
            LOG.log(Level.WARNING, "Cannot stop " + bundle.getSymbolicName() + ": " + e);
        }
    }

    private static String location(BundleJar jar) {
        return "reference:" + jar.file().toUri();
    }

    /** Lets a singleton resolve beside its namesake. Only one of the two is ever started. */
    private static final class SideBySide implements ResolverHook {
        @Override
        public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
            collisions.clear();
        }

        @Override
        public void filterResolvable(Collection<BundleRevision> candidates) {}

        @Override
        public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {}

        @Override
        public void end() {}
    }

    private static final class FelixLog extends Logger {
        @Override
        protected void doLog(int level, String message, @Nullable Throwable cause) {
            LOG.log(level == LOG_ERROR ? Level.ERROR : Level.WARNING, message, cause);
        }
    }
}
