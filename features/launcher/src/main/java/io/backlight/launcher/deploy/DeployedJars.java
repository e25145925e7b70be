package io.backlight.launcher.deploy;

import io.backlight.launcher.framework.BundleJar;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The sound jars of the deploy folder, and which of them should run. */
final class DeployedJars {
    private final List<Offer> inOrderOfArrival = new ArrayList<>();

    /** A private copy of what a file of the deploy folder held. */
    record Offer(String fileName, BundleJar jar) {}

    /** What the file held before is kept, to return to if the new content is refused. Any earlier one is not. */
    void add(Offer offer, Predicate<Offer> running) {
        List<Offer> earlier = of(offer.fileName());
        if (earlier.size() > 1) {
            inOrderOfArrival.remove(earlier.get(running.test(earlier.get(0)) ? 1 : 0));
        }
        inOrderOfArrival.add(offer);
    }

    void remove(Offer offer) {
        inOrderOfArrival.remove(offer);
    }

    void removeFile(String fileName) {
        inOrderOfArrival.removeAll(of(fileName));
    }

    /** Among each file's latest content: the highest version of the bundle and, of equals, the last to arrive. */
    Optional<Offer> best(String symbolicName) {
        return inOrderOfArrival.stream()
                .filter(offer -> offer.jar().name().equals(symbolicName) && isLatest(offer))
                .reduce((first, second) ->
                        second.jar().version().compareTo(first.jar().version()) >= 0 ? second : first);
    }

    List<Offer> all() {
        return List.copyOf(inOrderOfArrival);
    }

    private boolean isLatest(Offer offer) {
        List<Offer> versions = of(offer.fileName());
        return versions.get(versions.size() - 1).equals(offer);
    }

    private List<Offer> of(String fileName) {
        return inOrderOfArrival.stream()
                .filter(offer -> offer.fileName().equals(fileName))
                .toList();
    }
}
