package io.backlight.launcher.update;

import io.backlight.launcher.framework.BundleJar;
import io.backlight.launcher.framework.InstalledBundles;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.osgi.framework.BundleException;
import org.osgi.framework.Version;

/** Which set follows from a package, or from a new installation. */
final class UpdateRules {
    /** The framework is no bundle of its own, and JNA has to match its native library, which a process loads once. */
    private static final Set<String> FIXED = Set.of("org.apache.felix.framework", "system.bundle", "com.sun.jna");

    private UpdateRules() {}

    /**
     * Lays the package's jars over the current set.
     *
     * @throws BundleException with the reason, if the package is not to be installed
     */
    static BundleSet afterInstall(
            BundleSet current, UpdateOrder.Install update, List<BundleJar> jars, InstalledBundles bundles)
            throws BundleException, IOException {
        String installed = current.packageVersions().getOrDefault(update.name(), "0");
        if (Version.parseVersion(update.version()).compareTo(Version.parseVersion(installed)) < 0) {
            throw older(update.name() + " " + update.version(), installed);
        }
        Map<String, String> digests = new TreeMap<>(current.jarDigests());
        Set<String> seen = new HashSet<>();
        for (BundleJar jar : jars) {
            Optional<BundleJar> running = bundles.installed(jar.name());
            if (!seen.add(jar.name())) {
                throw new BundleException("it holds " + jar.name() + " twice; pack one version of each bundle");
            } else if (running.isPresent()
                    && jar.version().compareTo(running.get().version()) < 0) {
                throw older(jar.toString(), running.get().version());
            } else if (bundles.isOverridden(jar.name())) {
                throw new BundleException(
                        "a jar in the gateway's deploy folder takes the place of " + jar.name() + "; delete it first");
            }
            String digest = jar.digest();
            Optional<BundleJar> shipped = bundles.shipped(jar.name());
            if (shipped.isPresent() && shipped.get().digest().equals(digest)) {
                digests.remove(jar.name());
            } else if (FIXED.contains(jar.name())) {
                throw new BundleException(
                        jar.name() + " cannot be replaced while the gateway runs; install a new .deb or archive");
            } else {
                digests.put(jar.name(), digest);
            }
        }
        return current.with(update, digests);
    }

    /** What is left of a set once the bundles that are shipped in the same version or a later one have given way. */
    static BundleSet afterUpgrade(BundleSet set, Map<String, BundleJar> jars, InstalledBundles bundles) {
        Map<String, String> left = new TreeMap<>(set.jarDigests());
        jars.forEach((name, jar) -> bundles.shipped(name)
                .filter(shipped -> shipped.version().compareTo(jar.version()) >= 0)
                .ifPresent(shipped -> left.remove(name)));
        if (left.isEmpty()) {
            return BundleSet.SHIPPED;
        }
        return left.equals(set.jarDigests()) ? set : new BundleSet(set.name(), "", set.packageVersions(), left);
    }

    private static BundleException older(String what, Object installed) {
        return new BundleException(
                what + " is older than the installed " + installed + "; to go back, use 'backlight update --revert'");
    }
}
