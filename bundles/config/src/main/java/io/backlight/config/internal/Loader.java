package io.backlight.config.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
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
final class Loader implements Configurations {
    private static final Log LOG = Log.of(Loader.class);

    /** Gathers a burst of services coming or going into one round. */
    private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** While bundles come and go, a file may be refused only because a driver or validator is not there yet. */
    private static final long CALM_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A problem may be mended outside the folder, as when a certificate is put in place or the disk is freed. */
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Lane lane;
    private final Host host;
    private final @Nullable FolderWatch watch;
    private final Path ledgerFile;
    private final AtomicBoolean roundDue = new AtomicBoolean();
    private final CompletableFuture<List<Problem>> stopped = new CompletableFuture<>();
    private volatile Ledger ledger = Ledger.EMPTY;
    private volatile long calmAt;
    private Ledger stored = Ledger.EMPTY;
    private Listing listing = Listing.EMPTY;
    private Lane.Timer nextRound = () -> {};

    /** With no folder, there are only remote changes. */
    Loader(Lane lane, Host host, @Nullable Folder folder, Path ledgerFile) {
        this.lane = lane;
        this.host = host;
        this.watch = folder == null ? null : new FolderWatch(folder);
        this.ledgerFile = ledgerFile;
        calmAt = lane.nanoTime() + CALM_NANOS;
    }

    /** Comes before any other call. */
    void start() {
        lane.execute(Priority.COMMAND, () -> {
            stored = Ledger.read(ledgerFile);
            ledger = stored;
            if (watch == null) {
                round();
            } else {
                scan(watch);
            }
        });
    }

    /** A bundle has started or stopped. */
    void bundlesChanged() {
        calmAt = lane.nanoTime() + CALM_NANOS;
        reconsider();
    }

    /** Something that validation depends on has changed. */
    void reconsider() {
        if (roundDue.compareAndSet(false, true)) {
            lane.schedule(Priority.COMMAND, GATHER_NANOS, () -> {
                roundDue.set(false);
                round();
            });
        }
    }

    /** Fails the changes that the lane, now closed, has dropped. */
    void close() {
        stopped.completeExceptionally(new IOException("the configuration bundle stopped"));
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> inForce() {
        return ledger.inForce();
    }

    @Override
    public Set<ConfigId> overridden() {
        return ledger.overridden().keySet();
    }

    @Override
    public CompletionStage<List<Problem>> change(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return onLane(() -> carryOut(put, delete));
    }

    @Override
    public CompletionStage<List<Problem>> check(Collection<ConfigEntry> put, Set<ConfigId> delete) {
        return onLane(() ->
                Verdict.ofChange(host.rules(), ledger, listing, put, delete).problems());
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
        Verdict verdict = Verdict.ofChange(host.rules(), ledger, listing, put, delete);
        if (verdict.problems().isEmpty()) {
            store(verdict.ledger());
            ledger = verdict.ledger();
            round();
        }
        return verdict.problems();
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
        Verdict verdict = Verdict.ofFolder(host.rules(), ledger, listing);
        boolean calm = !host.isStarting() && lane.nanoTime() - calmAt >= 0;
        for (ConfigId id : ledger.overridden().keySet()) {
            if (!verdict.ledger().overridden().containsKey(id)) {
                LOG.info(id.fileName() + " has changed, and now counts in place of the remote change");
            }
        }
        ledger = verdict.ledger();
        List<Problem> problems = new ArrayList<>(verdict.problems());
        try {
            host.apply(ledger.inForce(), calm ? Set.of() : verdict.held());
        } catch (IOException e) {
            problems.add(new Problem("Config Admin", "", "did not take a change (" + e + "); check its disk"));
        }
        try {
            store(ledger);
        } catch (IOException e) {
            problems.add(new Problem(
                    ledgerFile.toString(),
                    "",
                    "cannot be written (" + e + "), so the last good settings will not outlast a restart;"
                            + " free the disk or make it writable"));
        }
        if (calm || problems.isEmpty()) {
            host.show(problems);
        }
        nextRound.cancel();
        if (!problems.isEmpty()) {
            nextRound = lane.schedule(Priority.POLL, calm ? RETRY_NANOS : CALM_NANOS / 2, this::round);
        }
    }

    private void store(Ledger next) throws IOException {
        if (!next.equals(stored)) {
            next.write(ledgerFile);
            stored = next;
        }
    }
}
