package io.backlight.launcher.deploy;

import io.backlight.launcher.deploy.DeployedJars.Offer;
import io.backlight.launcher.framework.BundleJar;
import io.backlight.launcher.framework.InstalledBundles;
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
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;

/** Keeps the bundles in step with the deploy folder. For one thread, which calls {@link #step} at intervals. */
public final class Deployer {
    public static final long STEP_MILLIS = 200;

    /** How long a jar must be away to count as deleted. */
    private static final int ABSENCE_MILLIS = Integer.getInteger("backlight.deploy.absence.ms", 10_000);

    /** How many steps a new bundle is watched for. Its components may wait for configuration before they fail. */
    private static final int PROBATION_STEPS = 50;

    private static final System.Logger LOG = System.getLogger(Deployer.class.getName());

    private final DeployFolder folder;
    private final Path scratch;
    private final InstalledBundles bundles;
    private final DeployedJars offers = new DeployedJars();
    private final Set<String> namesOffered = new LinkedHashSet<>();
    private final Map<Offer, Integer> probation = new HashMap<>();
    private final Set<BundleJar> copies = new HashSet<>();

    /** Symbolic names for which the log already says why they cannot be changed. */
    private final Set<String> blocked = new HashSet<>();

    /** By file name: why what the file holds now is not running. */
    private final Map<String, RefusedJar> refused = new HashMap<>();

    private final boolean readOnly;
    private long copiesMade;
    private boolean firstStep = true;

    /** The offer is null where the file never became one. */
    private record RefusedJar(@Nullable Offer offer, String reason) {}

    /** With {@code readOnly}, as for a check, nothing is written to the folder. */
    public Deployer(Path folder, Path scratch, InstalledBundles bundles, boolean readOnly) {
        this.folder = new DeployFolder(folder, (int) Math.max(2, ABSENCE_MILLIS / STEP_MILLIS));
        this.readOnly = readOnly;
        this.scratch = scratch;
        this.bundles = bundles;
    }

    /** The jars that stand refused, as {@code deploy/<name>}, each with the reason. */
    public Map<String, String> refusals() {
        Map<String, String> reasons = new TreeMap<>();
        refused.forEach((fileName, jar) -> reasons.put("deploy/" + fileName, "refused: " + jar.reason()));
        return reasons;
    }

    public void step() throws InterruptedException {
        DeployFolder.Changes changes = folder.scan();
        for (String fileName : changes.gone()) {
            offers.removeFile(fileName);
            forgetRefusal(fileName);
        }
        changes.arrived().forEach(fileName -> take(fileName, changes.returned().contains(fileName)));
        firstStep = false;
        boolean failed = watch();
        if (changes.isEmpty() && !failed) {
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

    private void take(String fileName, boolean wasAway) {
        Path copy = scratch.resolve("deployed-" + ++copiesMade + ".jar");
        try {
            Files.copy(folder.file(fileName), copy);
            BundleJar jar = BundleJar.read(copy);
            jar.verify();
            copies.add(jar);
            if (firstStep && new HangRecord(folder.file(fileName)).isOf(jar)) {
                refuse(
                        fileName,
                        null,
                        "its activation hung in an earlier run; replace it, or copy it there again to retry");
                return;
            }
            boolean interrupted = wasAway || refused.containsKey(fileName);
            forgetRefusal(fileName);
            if (interrupted && isRunningAlready(fileName, jar)) {
                LOG.log(Level.INFO, "Deployed " + jar + " stays, as " + fileName + " is back unchanged");
            } else {
                offer(new Offer(fileName, jar));
            }
        } catch (IOException e) {
            delete(copy);
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            refuse(fileName, null, "it cannot be read as a bundle (" + cause + "); copy a whole bundle jar there");
        }
    }

    private boolean isRunningAlready(String fileName, BundleJar jar) throws IOException {
        Offer best = offers.best(jar.name()).orElse(null);
        return best != null
                && best.fileName().equals(fileName)
                && isRunning(best)
                && Files.mismatch(best.jar().file(), jar.file()) < 0;
    }

    private void offer(Offer offer) {
        String name = offer.jar().name();
        Optional<BundleJar> base = bundles.base(name);
        if (base.isPresent() && offer.jar().version().compareTo(base.get().version()) < 0) {
            refuse(
                    offer.fileName(),
                    null,
                    offer.jar() + " is older than the " + origin(name) + " "
                            + base.get().version() + "; delete it");
            return;
        }
        offers.add(offer, this::isRunning);
        namesOffered.add(name);
        blocked.remove(name);
        offers.best(name)
                .filter(best -> !best.equals(offer))
                .ifPresent(best ->
                        refuse(offer.fileName(), offer, best.fileName() + " has a newer version; delete one of them"));
    }

    /** Returns whether anything changed. */
    private boolean bringInStep(String name) throws InterruptedException {
        Optional<Offer> best = offers.best(name);
        Optional<BundleJar> wanted = best.map(Offer::jar).or(() -> bundles.base(name));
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
            String obstacle = InstalledBundles.reason(e);
            if (blocked.add(name)) {
                best.ifPresentOrElse(
                        offer -> refuse(offer.fileName(), offer, obstacle),
                        () -> LOG.log(Level.WARNING, "Keeping the deployed " + name + " for now: " + obstacle));
            }
            return false;
        }
        blocked.remove(name);
        if (best.isEmpty()) {
            LOG.log(
                    Level.INFO,
                    wanted.map(jar -> "Returned to the " + origin(name) + " " + jar)
                            .orElse("Removed " + name));
        } else if (isSound(best.get())) {
            probation.put(best.get(), PROBATION_STEPS);
            refused.values().removeIf(jar -> best.get().equals(jar.offer()));
            LOG.log(
                    Level.INFO,
                    "Deployed " + best.get().jar() + " from " + best.get().fileName());
        }
        return true;
    }

    /** Returns whether a bundle on probation has failed, or any has hung. */
    private boolean watch() {
        probation.replaceAll((offer, steps) -> steps - 1);
        probation.entrySet().removeIf(entry -> entry.getValue() < 0 || !isRunning(entry.getKey()));
        offers.all().stream()
                .filter(offer -> isRunning(offer) && bundles.hasHung(offer.jar()))
                .forEach(offer -> probation.put(offer, 0));
        return probation.keySet().removeIf(offer -> !isSound(offer));
    }

    /** Refuses the offer for good if it is not. */
    private boolean isSound(Offer offer) {
        Optional<String> defect = bundles.defect(offer.jar().name());
        defect.ifPresent(reason -> {
            refuse(offer.fileName(), offer, reason);
            offers.remove(offer);
            if (!readOnly && bundles.hasHung(offer.jar())) {
                new HangRecord(folder.file(offer.fileName())).write(offer.jar());
            }
        });
        return defect.isEmpty();
    }

    private String origin(String name) {
        return bundles.base(name).equals(bundles.shipped(name)) ? "shipped" : "update's";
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

    private void forgetRefusal(String fileName) {
        refused.remove(fileName);
        if (!readOnly) {
            new HangRecord(folder.file(fileName)).delete();
        }
    }

    private void refuse(String fileName, @Nullable Offer offer, String reason) {
        refused.put(fileName, new RefusedJar(offer, reason));
        LOG.log(Level.WARNING, "Refused deploy/" + fileName + ": " + reason);
    }
}
