package io.backlight.launcher.framework;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.resource.Namespace;

/**
 * Tells whether the bundles that an update leads to also fit without the deploy folder, as they must at a start.
 *
 * @param running what runs after the update, but for the deployed bundles
 * @param hidden the jars whose place the deployed ones have taken
 */
record UndeployedFit(List<Bundle> running, List<BundleJar> hidden, List<Bundle> deployed, List<Bundle> leaving) {
    void require(FelixContainer container) throws BundleException {
        List<Bundle> onShow = new ArrayList<>();
        try {
            // Only the framework can read a manifest's requirements. These are neither resolved nor started.
            for (BundleJar jar : hidden) {
                onShow.add(container.install(jar));
            }
            List<Bundle> atStart = new ArrayList<>(running);
            atStart.addAll(onShow);
            atStart.add(container.context().getBundle(Constants.SYSTEM_BUNDLE_ID));
            for (Bundle bundle : atStart) {
                for (BundleRequirement need : bundle.adapt(BundleRevision.class).getDeclaredRequirements(null)) {
                    if (isNeededToResolve(need) && providerOf(need, atStart).isEmpty()) {
                        refuse(bundle.getSymbolicName(), need, onShow.contains(bundle));
                    }
                }
            }
        } finally {
            for (Bundle bundle : onShow) {
                bundle.uninstall();
            }
        }
    }

    /** What no bundle has now is not the update's doing, and passes. */
    private void refuse(String name, BundleRequirement need, boolean isHidden) throws BundleException {
        String what = need.getDirectives().get(Namespace.REQUIREMENT_FILTER_DIRECTIVE);
        Optional<Bundle> provider = providerOf(need, deployed);
        if (provider.isPresent()) {
            throw new BundleException(name + " needs " + what + ", which only "
                    + provider.get().getSymbolicName()
                    + " in the gateway's deploy folder has; delete that there, and pack it too");
        } else if (isHidden && providerOf(need, leaving).isPresent()) {
            throw new BundleException(
                    name + ", which a jar in the gateway's deploy folder hides, would be left without " + what);
        }
    }

    private static boolean isNeededToResolve(BundleRequirement need) {
        return BundleFit.isMandatory(need)
                && need.getDirectives()
                        .getOrDefault(Namespace.REQUIREMENT_EFFECTIVE_DIRECTIVE, Namespace.EFFECTIVE_RESOLVE)
                        .equals(Namespace.EFFECTIVE_RESOLVE);
    }

    private static Optional<Bundle> providerOf(BundleRequirement need, List<Bundle> bundles) {
        return bundles.stream().filter(bundle -> BundleFit.meets(bundle, need)).findFirst();
    }
}
