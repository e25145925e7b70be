package io.backlight.config.internal.load;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.file.FolderWatch;
import io.backlight.config.internal.gateway.GatewayValidator;
import io.backlight.config.internal.store.CrashGuard;
import io.backlight.config.internal.store.StoredConfig;
import io.backlight.config.internal.validation.ConfigDecision;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps Config Admin in step with the folder and with remote changes. All its work is done on one lane. */
public final class ConfigLoader implements Configurations {
    private static final Log LOG = Log.of(ConfigLoader.class);

    /** Gathers a burst of services coming or going into one round. */
    private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** While bundles come and go, a file may be refused only because a driver or validator is not there yet. */
    private static final long CALM_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A problem may be mended outside the folder, as when a certificate is put in place or the disk is freed. */
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Lane lane;
    private final ConfigTarget target;
    private final @Nullable FolderWatch watch;
    private final Path storeFile;
    private final AtomicBoolean roundDue = new AtomicBoolean();
    private final CompletableFuture<List<Problem>> stopped = new CompletableFuture<>();
    private volatile StoredConfig config = StoredConfig.EMPTY;
    private volatile long calmAt;
    private StoredConfig stored = StoredConfig.EMPTY;
    private FolderListing listing = FolderListing.EMPTY;
    private final CompletenessFilter completeness = new CompletenessFilter();
    private final CrashGuard guard;
    private final ContainerEdits edits;

    /** False during the very first start, when there is nothing to go back to. */
    private boolean guarding;

    private List<Problem> undone = List.of();
    private Lane.Timer nextRound = () -> {};

    /** With no folder, there are only remote changes. */
    public ConfigLoader(Lane lane, ConfigTarget target, @Nullable ConfigFolder folder, Path storeFile) {
        this.lane = lane;
        this.target = target;
        edits = new ContainerEdits(target);
        this.watch = folder == null ? null : new FolderWatch(folder);
        this.storeFile = storeFile;
        guard = new CrashGuard(lane, storeFile.resolveSibling("config-before.json"));
        calmAt = lane.nanoTime() + CALM_NANOS;
    }

    /** Comes before any other call. */
    public void start() {
        lane.execute(Priority.COMMAND, () -> {
            stored = StoredConfig.read(storeFile);
            config = stored;
            guarding = !stored.inForce().isEmpty();
            guard.start().ifPresent(this::goBack);
            if (watch == null) {
                round();
            } else {
                scan(watch);
            }
        });
    }

    /** A bundle has started or stopped. */
    public void bundlesChanged() {
        calmAt = lane.nanoTime() + CALM_NANOS;
        reconsider();
    }

    /** Something that validation depends on has changed. */
    public void reconsider() {
        if (roundDue.compareAndSet(false, true)) {
            lane.schedule(Priority.COMMAND, GATHER_NANOS, () -> {
                roundDue.set(false);
                round();
            });
        }
    }

    /** Fails the changes that the lane, now closed, has dropped. */
    public void close() {
        guard.stop();
        stopped.completeExceptionally(new IOException("the configuration bundle stopped"));
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> inForce() {
        return config.inForce();
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> external() {
        return target.external();
    }

    @Override
    public Set<ConfigId> overridden() {
        return config.overridden().keySet();
    }

    @Override
    public CompletionStage<List<Problem>> change(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return onLane(() -> carryOut(put, delete));
    }

    @Override
    public CompletionStage<List<Problem>> check(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return onLane(() -> ConfigDecision.ofChange(target.rules(), config, believed(), put, delete)
                .problems());
    }

    @Override
    public CompletionStage<List<Problem>> restore(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return onLane(() -> {
            ConfigDecision decision = ConfigDecision.ofRestore(target.rules(), config, believed(), put, delete);
            if (decision.problems().isEmpty()) {
                adopt(decision.config(), false);
                round();
                store(config);
            }
            return decision.problems();
        });
    }

    private CompletionStage<List<Problem>> onLane(Callable<List<Problem>> work) {
        CompletableFuture<List<Problem>> answer = new CompletableFuture<>();
        lane.execute(Priority.COMMAND, () -> {
            try {
                answer.complete(work.call());
            } catch (Exception | Error e) {
                answer.completeExceptionally(e);
            }
        });
        return answer.applyToEither(stopped, Function.identity());
    }

    private List<Problem> carryOut(Collection<ConfigEntry> put, Set<ConfigId> delete) throws IOException {
        ConfigDecision decision = ConfigDecision.ofChange(target.rules(), config, believed(), put, delete);
        if (decision.problems().isEmpty()) {
            store(decision.config());
            adopt(decision.config(), true);
            round();
        }
        return decision.problems();
    }

    private void scan(FolderWatch folder) {
        try {
            if (folder.scan(lane.nanoTime())) {
                listing = folder.listing();
                round();
            }
        } finally {
            lane.schedule(Priority.POLL, folder.nanosToNextScan(), () -> scan(folder));
        }
    }

    private void round() {
        long roundAt = lane.nanoTime();
        ConfigDecision decision = ConfigDecision.ofFolder(target.rules(), config, believed());
        boolean calm = !target.isStarting() && lane.nanoTime() - calmAt >= 0;
        for (ConfigId id : config.overridden().keySet()) {
            if (!decision.config().overridden().containsKey(id)) {
                LOG.info(id.fileName() + " has changed, and now counts in place of the remote change");
            }
        }
        decision = edits.takeUp(decision, config, believed(), calm);
        adopt(decision.config(), false);
        List<Problem> problems = new ArrayList<>(decision.problems());
        // A change that ends the process has to be on disk by then, or it could not be undone.
        if (guarding) {
            storeOrReport(problems);
        }
        try {
            target.apply(config.inForce(), edits.toLeave(calm ? Set.of() : decision.held()));
        } catch (IOException e) {
            problems.add(new Problem("Config Admin", "", "did not take a change (" + e + "); check its disk"));
        }
        if (!guarding) {
            storeOrReport(problems);
        }
        guarding |= calm;
        nextRound.cancel();
        long retry = problems.isEmpty() ? Long.MAX_VALUE : RETRY_NANOS;
        long next = calm || (guarding && problems.isEmpty()) ? retry : CALM_NANOS / 2;
        next = Math.min(next, completeness.nanosToNextDue(roundAt).orElse(next));
        if (next != Long.MAX_VALUE) {
            nextRound = lane.schedule(Priority.POLL, next, this::round);
        }
        if (calm || problems.isEmpty()) {
            problems.addAll(undone);
            target.show(problems);
        }
    }

    /** The folder without what is missing or cut short for the moment. */
    private FolderListing believed() {
        return completeness.apply(
                listing, config, target.rules(), GatewayValidator.incompleteWait(config.inForce()), lane.nanoTime());
    }

    /** Whoever edits a file can mend it too, so of such changes only those that ask for more are guarded. */
    private void adopt(StoredConfig next, boolean remote) {
        if (!next.inForce().equals(config.inForce())) {
            LOG.debug(() -> "In force: " + next.inForce().size() + ", of which changed: "
                    + next.inForce().values().stream()
                            .filter(entry -> !entry.equals(config.inForce().get(entry.id())))
                            .toList());
            undone = List.of();
            if (remote || (guarding && target.rules().grows(config.inForce(), next.inForce()))) {
                guard.changing(config.inForce());
            }
        }
        config = next;
    }

    private void goBack(NavigableMap<ConfigId, ConfigEntry> before) {
        config = config.overriddenBy(before);
        try {
            store(config);
            guard.end();
        } catch (IOException reportedByTheRound) {
            // The guard's record stays, so that the next start goes back too.
        }
        undone = List.of(new Problem(
                "The last change of configuration",
                "",
                "was undone, as the gateway died " + CrashGuard.MAX_DEATHS + " times in a row within "
                        + CrashGuard.PROOF_SECONDS + " s of taking it; make a smaller one, or give Java more memory"));
    }

    private void storeOrReport(List<Problem> problems) {
        try {
            store(config);
        } catch (IOException e) {
            problems.add(new Problem(
                    storeFile.toString(),
                    "",
                    "cannot be written (" + e + "), so the last good settings will not outlast a restart;"
                            + " free the disk or make it writable"));
        }
    }

    private void store(StoredConfig next) throws IOException {
        if (!next.equals(stored)) {
            next.write(storeFile);
            stored = next;
        }
    }
}
