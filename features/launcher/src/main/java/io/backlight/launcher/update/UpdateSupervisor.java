package io.backlight.launcher.update;

import io.backlight.launcher.folder.LaunchException;
import io.backlight.launcher.framework.InstalledBundles;
import io.backlight.launcher.update.UpdateResult.Kind;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;

/**
 * Carries out orders, and ends each trial. It keeps a set only on the updater bundle's word, so a package that breaks
 * the bridge or the updater is undone by their silence. One thread calls the public methods; any may call the others.
 */
public final class UpdateSupervisor {
    private static final System.Logger LOG = System.getLogger(UpdateSupervisor.class.getName());

    /** A set was tried in a running gateway; for so long after a start it is watched once more, which outlasts a hang. */
    private static final Duration START_WATCH = Duration.ofSeconds(20);

    private final UpdateStore store;
    private final InstalledBundles bundles;
    private final LongSupplier nanoTime;
    private volatile Snapshot now = new Snapshot(UpdateState.NONE, null, null, null);
    private List<String> replaced = List.of();
    private List<String> soundBefore = List.of();
    private @Nullable Long startedNanos;
    private boolean watchingStart;
    private boolean watchingDefects = true;

    /**
     * The whole of what other threads see.
     *
     * @param order from when it is taken until it has a result
     * @param refusal the latest, which is not stored
     */
    record Snapshot(
            UpdateState state,
            @Nullable UpdateOrder order,
            @Nullable UpdateTrial trial,
            @Nullable UpdateResult refusal) {}

    public UpdateSupervisor(UpdateStore store, InstalledBundles bundles, LongSupplier nanoTime) {
        this.store = store;
        this.bundles = bundles;
        this.nanoTime = nanoTime;
    }

    /** Puts the stored set in place. Comes before the bundles start. */
    public void resume() throws InterruptedException {
        if (store.exists()) {
            now = new Snapshot(new StartupSet(store, bundles).resume(), null, null, null);
            watchingStart = !now.state().current().jarDigests().isEmpty();
        }
    }

    /** The gateway stops in good order, which is no death of the set. Any thread may call this. */
    public void stopping() {
        store.deaths().clear();
    }

    /** While it is, nothing else may change the bundles. */
    public boolean isOnTrial() {
        return now.trial() != null;
    }

    /** From when an order is taken until it has a result. */
    public boolean isBusy() {
        return now.order() != null;
    }

    /** To be called at intervals. Throws if only a new start can bring the set before back. */
    public void step() throws InterruptedException, LaunchException {
        Snapshot seen = now;
        if (seen.trial() != null) {
            judge(seen.trial());
        } else if (seen.order() != null) {
            endStartWatch();
            begin(seen.order());
        } else if (watchingStart) {
            watchStart();
        }
    }

    Snapshot snapshot() {
        return now;
    }

    Path staging() {
        return store.staging();
    }

    /** Returns false if another order is under way. */
    synchronized boolean submit(UpdateOrder order) {
        if (now.order() != null) {
            return false;
        }
        now = new Snapshot(now.state(), order, null, null);
        return true;
    }

    private void begin(UpdateOrder order) throws InterruptedException {
        UpdateState state = now.state();
        String attempt = order.terms().attempt();
        BundleSet next;
        InstalledBundles.Replacement replacement;
        try {
            next = setFor(order, state);
            replacement = bundles.prepareUpdate(store.jarsOf(next));
        } catch (IOException | BundleException | IllegalArgumentException e) {
            refuse(attempt, InstalledBundles.reason(e));
            return;
        }
        try {
            String detail = "the gateway stopped while " + next + " was on trial; running " + state.current();
            state = state.onTrial(bundles.shippedDigest(), UpdateResult.of(attempt, Kind.UNDONE, detail));
            store.write(state);
        } catch (IOException e) {
            replacement.abandon();
            refuse(attempt, "it cannot be stored (" + e.getMessage() + "); check the gateway's disk");
            return;
        }
        LOG.log(Level.INFO, "Trying " + next + ", which changes " + replacement.names());
        soundBefore = bundles.names().stream()
                .filter(name -> bundles.defect(name).isEmpty())
                .toList();
        replaced = replacement.names();
        replacement.carryOut();
        now = new Snapshot(state, order, new UpdateTrial(order, next, nanoTime.getAsLong()), null);
    }

    private BundleSet setFor(UpdateOrder order, UpdateState state) throws IOException, BundleException {
        if (order instanceof UpdateOrder.Install install) {
            return UpdateRules.afterInstall(state.current(), install, store.takeStaged(), bundles);
        } else if (state.previous() == null) {
            throw new BundleException("no earlier set is kept; it runs " + state.current());
        }
        return state.previous();
    }

    private void judge(UpdateTrial trial) throws InterruptedException, LaunchException {
        String lacking = trial.lacking();
        Optional<String> defect = firstDefect(replaced);
        if (defect.isEmpty() && lacking.isEmpty()) {
            defect = firstDefect(soundBefore).or(() -> keep(trial));
        } else if (defect.isEmpty() && trial.isOverdue(nanoTime.getAsLong())) {
            defect = Optional.of("after " + trial.order().terms().limit().toSeconds() + " s, " + lacking);
        }
        if (defect.isPresent()) {
            undo(trial, defect.get());
        }
    }

    /** Gives the reason if it cannot. */
    private Optional<String> keep(UpdateTrial trial) {
        UpdateState state = now.state();
        boolean install = trial.order() instanceof UpdateOrder.Install;
        String detail = "running " + trial.set() + " in place of " + state.current();
        // The same jars in another package are no step, and must not cost the real one back.
        BundleSet before =
                trial.set().jarDigests().equals(state.current().jarDigests()) ? state.previous() : state.current();
        UpdateState kept = state.withSets(state.installation(), trial.set(), install ? before : null)
                .with(UpdateResult.of(
                        trial.order().terms().attempt(), install ? Kind.INSTALLED : Kind.REVERTED, detail));
        try {
            store.write(kept);
        } catch (IOException e) {
            return Optional.of("it cannot be stored (" + e.getMessage() + ")");
        }
        finish(kept, null);
        LOG.log(Level.INFO, "Update kept: " + detail);
        return Optional.empty();
    }

    private void undo(UpdateTrial trial, String why) throws InterruptedException, LaunchException {
        UpdateState state = now.state();
        String detail = trial.set() + " failed its trial: " + why + "; running " + state.current();
        UpdateState undone = state.with(UpdateResult.of(trial.order().terms().attempt(), Kind.UNDONE, detail));
        try {
            store.write(undone);
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot store why the update is undone: " + e);
        }
        try {
            bundles.prepareUpdate(store.jarsOf(state.current())).carryOut();
        } catch (IOException | BundleException e) {
            throw new LaunchException("an update cannot be undone in the running gateway (" + InstalledBundles.reason(e)
                    + "); ending, so that the supervisor starts the gateway without it");
        }
        finish(undone, null);
        LOG.log(Level.WARNING, "Update undone: " + detail);
    }

    private void refuse(String attempt, String why) {
        finish(now.state(), UpdateResult.of(attempt, Kind.REFUSED, why));
        LOG.log(Level.WARNING, "Update refused: " + why);
    }

    /** The staging folder is the updater's again only after this. */
    private void finish(UpdateState state, @Nullable UpdateResult refusal) {
        store.tidy();
        now = new Snapshot(state, null, null, refusal);
    }

    private void watchStart() throws InterruptedException {
        if (startedNanos == null) {
            startedNanos = nanoTime.getAsLong();
        }
        long age = nanoTime.getAsLong() - startedNanos;
        if (watchingDefects) {
            watchingDefects = age < START_WATCH.toNanos();
            leaveIfDefective();
        }
        if (age >= DeathCount.PROOF.toNanos()) {
            endStartWatch();
        }
    }

    private void endStartWatch() {
        watchingStart = false;
        store.deaths().clear();
    }

    private void leaveIfDefective() throws InterruptedException {
        Optional<String> defect = firstDefect(now.state().current().jarDigests().keySet());
        if (defect.isPresent()) {
            UpdateState state = new StartupSet(store, bundles).leave(now.state(), defect.get());
            synchronized (this) {
                now = new Snapshot(state, now.order(), null, null);
            }
        }
    }

    private Optional<String> firstDefect(Collection<String> names) {
        bundles.interruptOverdue();
        return names.stream()
                .filter(name -> !bundles.isOverridden(name))
                .flatMap(name -> bundles.defect(name).map(defect -> name + ": " + defect).stream())
                .findFirst();
    }
}
