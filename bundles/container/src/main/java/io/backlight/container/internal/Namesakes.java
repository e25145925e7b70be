package io.backlight.container.internal;

import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;

/** Finds two versions of one of our bundles that would both run. The framework keeps apart only singletons. */
final class Namesakes {
    private static final Log LOG = Log.of(Namesakes.class);

    private Namesakes() {}

    static Optional<Problem> among(Bundle[] bundles) {
        Map<String, Bundle> seen = new HashMap<>();
        for (Bundle bundle : bundles) {
            String name = String.valueOf(bundle.getSymbolicName());
            Bundle other = isOurs(bundle) && runs(bundle) ? seen.putIfAbsent(name, bundle) : null;
            if (other != null && !(isSingleton(bundle) && isSingleton(other))) {
                return Optional.of(new Problem(
                        "The gateway",
                        "",
                        "is installed twice, as " + other.getVersion() + " and " + bundle.getVersion()
                                + "; the newer takes over once the older has stopped; uninstall the older"));
            }
        }
        return Optional.empty();
    }

    /** An older release that is installed, and may be about to start. */
    static Optional<Problem> idleOlder(Bundle[] bundles) {
        return superseded(bundles).stream()
                .findAny()
                .map(older -> new Problem(
                        "The gateway",
                        "",
                        "is installed twice; " + older.getVersion() + " is still there, so uninstall that"));
    }

    /** The bundles of a release from before singletons that a later one has been installed beside. */
    static Set<Bundle> superseded(Bundle[] bundles) {
        Set<String> present = Arrays.stream(bundles)
                .filter(Namesakes::isOurSingleton)
                .map(Bundle::getSymbolicName)
                .collect(Collectors.toSet());
        return Arrays.stream(bundles)
                .filter(bundle -> present.contains(bundle.getSymbolicName()) && !isSingleton(bundle))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Configuration stops first, and the bridges with it, so that commands under way are still answered. */
    static void stopSuperseded(Bundle[] bundles) {
        List<Bundle> older = superseded(bundles).stream()
                .filter(Namesakes::runs)
                .sorted(Comparator.comparing(bundle -> !bundle.getSymbolicName().equals("io.backlight.config")))
                .toList();
        for (Bundle bundle : older) {
            try {
                bundle.stop();
            } catch (BundleException | IllegalStateException e) {
                LOG.warn("Cannot stop " + bundle.getSymbolicName() + " " + bundle.getVersion() + " (" + e
                        + "); uninstall it");
            }
        }
    }

    static boolean isOurSingleton(Bundle bundle) {
        return isOurs(bundle) && isSingleton(bundle);
    }

    private static boolean isOurs(Bundle bundle) {
        return String.valueOf(bundle.getSymbolicName()).startsWith("io.backlight.");
    }

    /** Also one whose turn has not come yet while the framework starts. */
    private static boolean runs(Bundle bundle) {
        try {
            return (bundle.getState() & (Bundle.STARTING | Bundle.ACTIVE | Bundle.STOPPING)) != 0
                    || bundle.adapt(BundleStartLevel.class).isPersistentlyStarted();
        } catch (IllegalArgumentException | IllegalStateException justUninstalled) {
            return false;
        }
    }

    private static boolean isSingleton(Bundle bundle) {
        return bundle.getHeaders("").get(Constants.BUNDLE_SYMBOLICNAME).contains("singleton:=true");
    }
}
