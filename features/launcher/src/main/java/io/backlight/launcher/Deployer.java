package io.backlight.launcher;

import io.backlight.launcher.Offers.Offer;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.BundleException;

/** Keeps the bundles in step with the deploy folder. For one thread, which calls {@link #step} at intervals. */
final class Deployer {
    /** How many steps a new bundle is watched for. Its components may wait for configuration before they fail. */
    private static final int PROBATION_STEPS = 50;

    private static final System.Logger LOG = System.getLogger(Deployer.class.getName());

    private final DeployFolder folder;
    private final Path scratch;
    private final Bundles bundles;
    private final Offers offers = new Offers();
    private final Set<String> namesOffered = new LinkedHashSet<>();
    private final Map<Offer, Integer> probation = new HashMap<>();
    private final Set<BundleJar> copies = new HashSet<>();

    /** Symbolic names for which the log already says why they cannot be changed. */
    private final Set<String> blocked = new HashSet<>();

    private long copiesMade;

    Deployer(Path folder, Path scratch, Bundles bundles) {
        this.folder = new DeployFolder(folder);
        this.scratch = scratch;
        this.bundles = bundles;
    }

    void step() throws InterruptedException {
        DeployFolder.Changes changes = folder.scan();
        changes.gone().forEach(offers::removeFile);
        changes.arrived().forEach(this::take);
        boolean refused = watch();
        if (changes.isEmpty() && !refused) {
            return;
        }
        // One change may make way for another, as a library does for the bundle that needs it.
        for (boolean changed = true; changed; ) {
            changed = false;
            for (String name : namesOffered) {
                changed |= bringInStep(name);
            }
        }
        deleteUnusedCopies();
    }

    private void take(String fileName) {
        Path copy = scratch.resolve("deployed-" + ++copiesMade + ".jar");
        try {
            Files.copy(folder.file(fileName), copy);
            BundleJar jar = BundleJar.read(copy);
            jar.verify();
            copies.add(jar);
            offer(new Offer(fileName, jar));
        } catch (IOException e) {
            delete(copy);
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            refuse(fileName, "it cannot be read as a bundle (" + cause + "); copy a whole bundle jar there");
        }
    }

    private void offer(Offer offer) {
        String name = offer.jar().name();
        Optional<BundleJar> shipped = bundles.shipped(name);
        if (shipped.isPresent() && offer.jar().version().compareTo(shipped.get().version()) < 0) {
            refuse(
                    offer.fileName(),
                    offer.jar() + " is older than the shipped " + shipped.get().version() + "; delete it");
            return;
        }
        offers.add(offer, this::isRunning);
        namesOffered.add(name);
        blocked.remove(name);
        offers.best(name)
                .filter(best -> !best.equals(offer))
                .ifPresent(
                        best -> refuse(offer.fileName(), best.fileName() + " has a newer version; delete one of them"));
    }

    /** Returns whether anything changed. */
    private boolean bringInStep(String name) throws InterruptedException {
        Optional<Offer> best = offers.best(name);
        Optional<BundleJar> wanted = best.map(Offer::jar).or(() -> bundles.shipped(name));
        if (wanted.equals(bundles.installed(name))) {
            return false;
        }
        try {
            if (wanted.isPresent()) {
                bundles.replace(wanted.get());
            } else {
                bundles.remove(name);
            }
        } catch (BundleException e) {
            // The offer stands: what it lacks may come in another jar.
            String obstacle = String.valueOf(e.getMessage()).split(" Unresolved requirements:", 2)[0];
            if (blocked.add(name)) {
                best.ifPresentOrElse(
                        offer -> refuse(offer.fileName(), obstacle),
                        () -> LOG.log(Level.WARNING, "Keeping the deployed " + name + " for now: " + obstacle));
            }
            return false;
        }
        blocked.remove(name);
        if (best.isEmpty()) {
            LOG.log(
                    Level.INFO,
                    wanted.map(jar -> "Returned to the shipped " + jar).orElse("Removed " + name));
        } else if (isSound(best.get())) {
            probation.put(best.get(), PROBATION_STEPS);
            LOG.log(
                    Level.INFO,
                    "Deployed " + best.get().jar() + " from " + best.get().fileName());
        }
        return true;
    }

    /** Returns whether a bundle on probation has failed. */
    private boolean watch() {
        probation.replaceAll((offer, steps) -> steps - 1);
        probation.entrySet().removeIf(entry -> entry.getValue() < 0 || !isRunning(entry.getKey()));
        return probation.keySet().removeIf(offer -> !isSound(offer));
    }

    /** Refuses the offer for good if it is not. */
    private boolean isSound(Offer offer) {
        Optional<String> defect = bundles.defect(offer.jar().name());
        defect.ifPresent(reason -> {
            refuse(offer.fileName(), reason);
            offers.remove(offer);
        });
        return defect.isEmpty();
    }

    private boolean isRunning(Offer offer) {
        return bundles.installed(offer.jar().name()).equals(Optional.of(offer.jar()));
    }

    private void deleteUnusedCopies() {
        Set<BundleJar> unused = new HashSet<>(copies);
        offers.all().forEach(offer -> unused.remove(offer.jar()));
        namesOffered.forEach(name -> bundles.installed(name).ifPresent(unused::remove));
        unused.forEach(jar -> delete(jar.file()));
        copies.removeAll(unused);
    }

    private static void delete(Path copy) {
        try {
            Files.deleteIfExists(copy);
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot delete " + copy + ": " + e.getMessage());
        }
    }

    private static void refuse(String fileName, String reason) {
        LOG.log(Level.WARNING, "Refused deploy/" + fileName + ": " + reason);
    }
}
