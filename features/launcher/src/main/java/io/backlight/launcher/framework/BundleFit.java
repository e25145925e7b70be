package io.backlight.launcher.framework;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleRequirement;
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
                BundleRequirement need = wire.getRequirement();
                if (isMandatory(need)
                        && !changing.contains(dependent)
                        && coming.stream().noneMatch(next -> meets(next, need))) {
                    throw new BundleException(dependent + " would be left without "
                            + need.getDirectives().get(Namespace.REQUIREMENT_FILTER_DIRECTIVE));
                }
            }
        }
    }

    static boolean isMandatory(BundleRequirement need) {
        return need.getDirectives()
                .getOrDefault(Namespace.REQUIREMENT_RESOLUTION_DIRECTIVE, Namespace.RESOLUTION_MANDATORY)
                .equals(Namespace.RESOLUTION_MANDATORY);
    }

    static boolean meets(Bundle bundle, BundleRequirement need) {
        return bundle.adapt(BundleRevision.class).getDeclaredCapabilities(need.getNamespace()).stream()
                .anyMatch(need::matches);
    }
}
