package io.backlight.launcher.update;

import io.backlight.launcher.framework.InstalledBundles;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.Objects;
import org.osgi.framework.BundleException;

/** Finds the set that a starting gateway can run, and puts it in place. */
record StartupSet(UpdateStore store, InstalledBundles bundles) {
    private static final System.Logger LOG = System.getLogger(StartupSet.class.getName());

    UpdateState resume() throws InterruptedException {
        UpdateState stored;
        try {
            stored = store.read();
        } catch (IOException e) {
            // The file stays as it is: the fault may pass, and the next update replaces it.
            return noted(UpdateState.NONE, "the record of updates cannot be read (" + e.getMessage() + ")");
        }
        UpdateState state = stored;
        if (stored.ifInterrupted() != null) {
            LOG.log(Level.WARNING, "Update undone: " + stored.ifInterrupted().detail());
            state = state.with(stored.ifInterrupted());
        }
        state = install(state);
        if (store.deaths().deathsOf(state.current()) >= DeathCount.LIMIT) {
            state = install(stepBack(
                    state,
                    "the gateway died " + DeathCount.LIMIT + " times in a row, each within "
                            + DeathCount.PROOF.toMinutes() + " minutes of starting"));
        }
        if (!state.equals(stored)) {
            save(state);
        }
        if (!state.current().jarDigests().isEmpty()) {
            store.deaths().starting(state.current());
        }
        store.tidy();
        return state;
    }

    /** Leaves the current set, which has this defect, for the one before. */
    UpdateState leave(UpdateState state, String defect) throws InterruptedException {
        UpdateState next = install(stepBack(state, defect));
        save(next);
        return next;
    }

    private UpdateState install(UpdateState wanted) throws InterruptedException {
        UpdateState state = wanted;
        while (true) {
            try {
                state = forThisInstallation(state);
                bundles.prepareUpdate(store.jarsOf(state.current())).carryOut();
                return state;
            } catch (IOException | BundleException e) {
                if (state.current().equals(BundleSet.SHIPPED) && state.previous() == null) {
                    LOG.log(Level.ERROR, "Cannot return to the shipped bundles: " + e.getMessage());
                    return state;
                }
                state = stepBack(state, InstalledBundles.reason(e));
            }
        }
    }

    private UpdateState forThisInstallation(UpdateState state) throws IOException {
        if (state.current().equals(BundleSet.SHIPPED) && state.previous() == null) {
            return state;
        }
        String installation = bundles.shippedDigest();
        if (installation.equals(state.installation())) {
            return state;
        }
        BundleSet left = UpdateRules.afterUpgrade(state.current(), store.jarsOf(state.current()), bundles);
        UpdateState next =
                state.withSets(installation, left, left.equals(BundleSet.SHIPPED) ? null : BundleSet.SHIPPED);
        return left.equals(state.current())
                ? next
                : noted(
                        next,
                        "a new installation takes the place of " + (left.name().isEmpty() ? "" : "a part of ")
                                + state.current());
    }

    private static UpdateState stepBack(UpdateState state, String defect) {
        BundleSet before = Objects.requireNonNullElse(state.previous(), BundleSet.SHIPPED);
        return noted(
                state.withSets(state.installation(), before, null), state.current() + " failed at a start: " + defect);
    }

    private static UpdateState noted(UpdateState state, String why) {
        String detail = why + "; running " + state.current();
        LOG.log(Level.WARNING, "Update undone: " + detail);
        return state.with(UpdateResult.unasked(detail));
    }

    private void save(UpdateState state) {
        try {
            store.write(state);
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot store the record of updates, so the next start goes the same way: " + e);
        }
    }
}
