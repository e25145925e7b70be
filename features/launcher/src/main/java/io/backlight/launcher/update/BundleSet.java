package io.backlight.launcher.update;

import java.util.Map;
import java.util.TreeMap;

/**
 * What the updates so far add up to.
 *
 * @param name of the package that was installed last; empty for none
 * @param id that package's SHA-256; empty if the set no longer holds all of it
 * @param packageVersions by name, of every package that went into the set
 * @param jarDigests by symbolic name, of the bundles that differ from the shipped ones
 */
record BundleSet(String name, String id, Map<String, String> packageVersions, Map<String, String> jarDigests) {
    static final BundleSet SHIPPED = new BundleSet("", "", Map.of(), Map.of());

    BundleSet {
        packageVersions = Map.copyOf(packageVersions);
        jarDigests = Map.copyOf(jarDigests);
    }

    String version() {
        return packageVersions.getOrDefault(name, "");
    }

    BundleSet with(UpdateOrder.Install update, Map<String, String> digests) {
        Map<String, String> versions = new TreeMap<>(packageVersions);
        versions.put(update.name(), update.version());
        return new BundleSet(update.name(), update.id(), versions, digests);
    }

    @Override
    public String toString() {
        return name.isEmpty() ? "the shipped bundles" : name + " " + version();
    }
}
