package io.backlight.display.internal.store;

import io.backlight.api.bus.Lane;
import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every display's state in one file. It writes only after a change, and at most once a second unless a command
 * waits for it. Thread-safe.
 */
public final class DisplayStateStore {
    /** How long the state of a display that is not configured is kept, for its return or for its successor. */
    public static final Duration UNCLAIMED_KEPT = Duration.ofDays(1);

    private static final Log LOG = Log.of(DisplayStateStore.class);
    private static final long MIN_GAP = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_GAP = TimeUnit.MINUTES.toNanos(10);

    /** Lets the rest of a group command arrive, so that one write serves all of it. */
    private static final long GATHER = TimeUnit.MILLISECONDS.toNanos(100);

    /** Writes that a command waits for come at once, up to a burst of them, and then this far apart. */
    private static final long URGENT_GAP = TimeUnit.MILLISECONDS.toNanos(250);

    private static final int URGENT_BURST = 20;

    private final StateFile file;
    private final Lane disk;
    private final Map<String, StoredState> displays = new HashMap<>();
    private final Map<String, Long> unclaimedSince = new HashMap<>();
    private final Object writing = new Object();
    private Map<String, StoredState> onDisk = Map.of();
    private Map<String, StoredState> onItsWay = Map.of();
    private @Nullable CompletableFuture<Void> awaited;
    private Lane.@Nullable Timer lazyWrite;
    private Lane.@Nullable Timer sweep;
    private boolean dirty;
    private volatile boolean failing;
    private long lastWrite;
    private long urgentPaidUntil;

    /** The lane is one that may block on the disk. */
    public DisplayStateStore(Path dataDirectory, Lane disk) {
        this.file = new StateFile(dataDirectory.resolve("displays.json"), StateFormat.VERSION);
        this.disk = disk;
        lastWrite = disk.nanoTime() - MIN_GAP;
        urgentPaidUntil = lastWrite;
    }

    /** Blocks on the disk. */
    public void load() {
        Map<String, StoredState> stored = file.read(StateFormat::decode).orElse(Map.of());
        synchronized (this) {
            displays.putAll(stored);
            onDisk = stored;
            onItsWay = stored;
            stored.keySet().forEach(this::release);
        }
    }

    /** The display is configured. */
    public synchronized void claim(String name) {
        unclaimedSince.remove(name);
    }

    /** The display has gone, though its file may only be away for a moment. */
    public synchronized void release(String name) {
        unclaimedSince.put(name, disk.nanoTime());
        if (sweep == null) {
            sweep = disk.schedule(Lane.Priority.POLL, UNCLAIMED_KEPT.toNanos(), this::forgetUnclaimed);
        }
    }

    synchronized @Nullable StoredState recall(String name) {
        return displays.get(name);
    }

    /** Moves the state of the display that most lately gave up a place to the one that has it now. */
    synchronized @Nullable StoredState inherit(String heir, String place) {
        StoredState inherited = unclaimedSince.entrySet().stream()
                .filter(gone -> Optional.ofNullable(displays.get(gone.getKey()))
                        .filter(state -> state.place().equals(place))
                        .isPresent())
                .max(Map.Entry.comparingByValue())
                .map(gone -> displays.remove(gone.getKey()))
                .orElse(null);
        if (inherited != null) {
            keep(heir, inherited);
        }
        return inherited;
    }

    synchronized void keep(String name, StoredState state) {
        if (!state.equals(displays.put(name, state))) {
            changed();
        }
    }

    /** Whether a start that found this state on the chip, and what the disk may now hold, would go wrong. */
    synchronized boolean mustPrecedeChip(String name, StoredState next) {
        return !failing
                && (misleads(onDisk.get(name), next)
                        || misleads(onItsWay.get(name), next)
                        || misleads(displays.get(name), next));
    }

    /** Returns when the write has ended, well or not. */
    synchronized CompletionStage<Void> keepNow(String name, StoredState state) {
        displays.put(name, state);
        dirty = true;
        if (awaited == null) {
            awaited = new CompletableFuture<>();
            long now = disk.nanoTime();
            long owed = Math.max(0, urgentPaidUntil - now) + URGENT_GAP;
            urgentPaidUntil = now + owed;
            disk.schedule(Lane.Priority.COMMAND, Math.max(0, owed - URGENT_BURST * URGENT_GAP), this::flush);
        }
        return awaited;
    }

    /** Writes what has changed, now. Blocks on the disk. */
    public void flush() {
        synchronized (writing) {
            CompletableFuture<Void> done;
            Map<String, StoredState> snapshot;
            synchronized (this) {
                if (!dirty) {
                    return;
                }
                if (lazyWrite != null) {
                    lazyWrite.cancel();
                }
                lazyWrite = null;
                dirty = false;
                lastWrite = disk.nanoTime();
                snapshot = Map.copyOf(displays);
                onItsWay = snapshot;
                done = awaited;
                awaited = null;
            }
            write(snapshot);
            if (done != null) {
                done.complete(null);
            }
        }
    }

    private static boolean misleads(@Nullable StoredState old, StoredState next) {
        if (old == null || old.equals(next)) {
            return old == null && next.overrulesChip();
        }
        return old.overrulesChip()
                || next.overrulesChip()
                || old.state().followsAutomation() != next.state().followsAutomation()
                || (next.state().automation() != null
                        && old.state().failSafe() != next.state().failSafe());
    }

    private void write(Map<String, StoredState> snapshot) {
        try {
            file.write(StateFormat.encode(snapshot));
            synchronized (this) {
                onDisk = snapshot;
            }
            if (failing) {
                LOG.info("Levels are stored in " + file.path() + " again");
            }
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn(
                        "Cannot store levels in " + file.path() + " (" + e
                                + "); dimming goes on, but a power cut would bring back older levels. Free the disk, or make it writable");
                disk.schedule(Lane.Priority.POLL, RETRY_GAP, this::retry);
            }
            failing = true;
            synchronized (this) {
                dirty = true;
            }
        }
    }

    private void retry() {
        if (failing) {
            flush();
        }
        if (failing) {
            disk.schedule(Lane.Priority.POLL, RETRY_GAP, this::retry);
        }
    }

    private synchronized void forgetUnclaimed() {
        long now = disk.nanoTime();
        unclaimedSince.forEach((name, since) -> {
            if (now - since >= UNCLAIMED_KEPT.toNanos() && displays.remove(name) != null) {
                changed();
            }
        });
        unclaimedSince.keySet().retainAll(displays.keySet());
        sweep = unclaimedSince.values().stream()
                .min(Comparator.naturalOrder())
                .map(since -> disk.schedule(
                        Lane.Priority.POLL, since + UNCLAIMED_KEPT.toNanos() - now, this::forgetUnclaimed))
                .orElse(null);
    }

    private void changed() {
        dirty = true;
        if (lazyWrite == null) {
            lazyWrite = disk.schedule(
                    Lane.Priority.POLL, Math.max(GATHER, lastWrite + MIN_GAP - disk.nanoTime()), this::flush);
        }
    }
}
