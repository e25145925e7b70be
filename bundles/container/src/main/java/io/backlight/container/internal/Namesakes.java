package io.backlight.container.internal;

import io.backlight.api.config.Problem;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.startlevel.BundleStartLevel;

/** Finds two versions of one of our bundles that would both run. The framework keeps apart only singletons. */
final class Namesakes {
    private Namesakes() {}

    static Optional<Problem> among(Bundle[] bundles) {
        Map<String, Bundle> seen = new HashMap<>();
        for (Bundle bundle : bundles) {
            String name = String.valueOf(bundle.getSymbolicName());
            Bundle other = name.startsWith("io.backlight.") && runs(bundle) ? seen.putIfAbsent(name, bundle) : null;
            if (other != null && !(isSingleton(bundle) && isSingleton(other))) {
                return Optional.of(new Problem(
                        name,
                        "",
                        "is installed twice, as " + other.getVersion() + " and " + bundle.getVersion()
                                + "; the newer gateway waits until the older one is uninstalled"));
            }
        }
        return Optional.empty();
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
