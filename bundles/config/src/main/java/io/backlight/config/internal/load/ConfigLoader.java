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
    private Lane.Timer nextRound = () -> {};

    /** With no folder, there are only remote changes. */
    public ConfigLoader(Lane lane, ConfigTarget target, @Nullable ConfigFolder folder, Path storeFile) {
        this.lane = lane;
        this.target = target;
        this.watch = folder == null ? null : new FolderWatch(folder);
        this.storeFile = storeFile;
        calmAt = lane.nanoTime() + CALM_NANOS;
    }

    /** Comes before any other call. */
    public void start() {
        lane.execute(Priority.COMMAND, () -> {
            stored = StoredConfig.read(storeFile);
            config = stored;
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
        stopped.completeExceptionally(new IOException("the configuration bundle stopped"));
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> inForce() {
        return config.inForce();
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
        return onLane(() -> ConfigDecision.ofChange(target.rules(), config, listing, put, delete)
                .problems());
    }

    private CompletionStage<List<Problem>> onLane(Callable<List<Problem>> work) {
        CompletableFuture<List<Problem>> answer = new CompletableFuture<>();
        lane.execute(Priority.COMMAND, () -> {
            try {
                answer.complete(work.call());
            } catch (Exception e) {
                answer.completeExceptionally(e);
            }
        });
        return answer.applyToEither(stopped, Function.identity());
    }

    private List<Problem> carryOut(Collection<ConfigEntry> put, Set<ConfigId> delete) throws IOException {
        ConfigDecision decision = ConfigDecision.ofChange(target.rules(), config, listing, put, delete);
        if (decision.problems().isEmpty()) {
            store(decision.config());
            config = decision.config();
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
        ConfigDecision decision = ConfigDecision.ofFolder(target.rules(), config, listing);
        boolean calm = !target.isStarting() && lane.nanoTime() - calmAt >= 0;
        for (ConfigId id : config.overridden().keySet()) {
            if (!decision.config().overridden().containsKey(id)) {
                LOG.info(id.fileName() + " has changed, and now counts in place of the remote change");
            }
        }
        config = decision.config();
        List<Problem> problems = new ArrayList<>(decision.problems());
        try {
            target.apply(config.inForce(), calm ? Set.of() : decision.held());
        } catch (IOException e) {
            problems.add(new Problem("Config Admin", "", "did not take a change (" + e + "); check its disk"));
        }
        try {
            store(config);
        } catch (IOException e) {
            problems.add(new Problem(
                    storeFile.toString(),
                    "",
                    "cannot be written (" + e + "), so the last good settings will not outlast a restart;"
                            + " free the disk or make it writable"));
        }
        if (calm || problems.isEmpty()) {
            target.show(problems);
        }
        nextRound.cancel();
        if (!problems.isEmpty()) {
            nextRound = lane.schedule(Priority.POLL, calm ? RETRY_NANOS : CALM_NANOS / 2, this::round);
        }
    }

    private void store(StoredConfig next) throws IOException {
        if (!next.equals(stored)) {
            next.write(storeFile);
            stored = next;
        }
    }
}
