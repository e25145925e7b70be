package io.backlight.launcher.framework;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.resource.Namespace;

/** Tells, before anything stops, whether some bundles can take the place of others. */
final class BundleFit {
    private BundleFit() {}

    /** The new ones must resolve, and offer whatever the bundles that stay must have from the old ones. */
    static void require(FelixContainer container, List<Bundle> leaving, List<Bundle> coming) throws BundleException {
        if (!coming.isEmpty() && !container.resolve(coming)) {
            for (Bundle candidate : coming) {
                if (candidate.getState() == Bundle.INSTALLED) {
                    // Only an attempt to start it gives the reason.
                    candidate.start(Bundle.START_TRANSIENT);
                }
            }
        }
        List<String> changing = Stream.concat(leaving.stream(), coming.stream())
                .map(Bundle::getSymbolicName)
                .toList();
        for (Bundle old : leaving) {
            BundleWiring wiring = old.adapt(BundleWiring.class);
            for (BundleWire wire : wiring == null ? List.<BundleWire>of() : wiring.getProvidedWires(null)) {
                String dependent = wire.getRequirer().getSymbolicName();
                if (isMandatory(wire) && !changing.contains(dependent) && !isMetBy(coming, wire)) {
                    throw new BundleException(dependent + " would be left without "
                            + wire.getRequirement().getDirectives().get(Namespace.REQUIREMENT_FILTER_DIRECTIVE));
                }
            }
        }
    }

    private static boolean isMandatory(BundleWire wire) {
        return wire.getRequirement()
                .getDirectives()
                .getOrDefault(Namespace.REQUIREMENT_RESOLUTION_DIRECTIVE, Namespace.RESOLUTION_MANDATORY)
                .equals(Namespace.RESOLUTION_MANDATORY);
    }

    private static boolean isMetBy(List<Bundle> bundles, BundleWire wire) {
        return bundles.stream()
                .flatMap(
                        bundle -> bundle
                                .adapt(BundleRevision.class)
                                .getDeclaredCapabilities(wire.getRequirement().getNamespace())
                                .stream())
                .anyMatch(wire.getRequirement()::matches);
    }
}
