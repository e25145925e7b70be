package io.backlight.display.internal.store;

import io.backlight.api.bus.Lane;
import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps every display's scene on disk, writing only after a change and at most once a second. Thread-safe. */
public final class StateStore {
    private static final Log LOG = Log.of(StateStore.class);
    private static final long MIN_GAP = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_GAP = TimeUnit.MINUTES.toNanos(10);

    /** Lets the rest of a group command arrive, so that one write serves all of it. */
    private static final long GATHER = TimeUnit.MILLISECONDS.toNanos(100);

    private final StateFile file;
    private final Lane disk;
    private final Map<String, StoredState> displays = new HashMap<>();
    private final Object writing = new Object();
    private boolean dirty;
    private boolean scheduled;
    private boolean failing;
    private long lastWrite;

    /** The lane is one that may block on the disk. */
    public StateStore(Path dataDirectory, Lane disk) {
        this.file = new StateFile(dataDirectory.resolve("displays.json"), StateFormat.VERSION);
        this.disk = disk;
        lastWrite = disk.nanoTime() - MIN_GAP;
    }

    /** Blocks on the disk. */
    public void load() {
        Map<String, StoredState> stored = file.read(StateFormat::decode).orElse(Map.of());
        synchronized (this) {
            displays.putAll(stored);
        }
    }

    synchronized @Nullable StoredState recall(String name) {
        return displays.get(name);
    }

    synchronized void keep(String name, StoredState remembered) {
        if (!remembered.equals(displays.put(name, remembered))) {
            changed();
        }
    }

    public synchronized void forget(String name) {
        if (displays.remove(name) != null) {
            changed();
        }
    }

    /** Writes what has changed, now. Blocks on the disk. */
    public void flush() {
        synchronized (writing) {
            Map<String, StoredState> snapshot = takeChanges();
            if (snapshot == null) {
                return;
            }
            try {
                file.write(StateFormat.encode(snapshot));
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
                markDirty();
            }
        }
    }

    private void retry() {
        synchronized (writing) {
            if (failing) {
                flush();
            }
            if (failing) {
                disk.schedule(Lane.Priority.POLL, RETRY_GAP, this::retry);
            }
        }
    }

    private synchronized void markDirty() {
        dirty = true;
    }

    private synchronized @Nullable Map<String, StoredState> takeChanges() {
        scheduled = false;
        if (!dirty) {
            return null;
        }
        dirty = false;
        lastWrite = disk.nanoTime();
        return Map.copyOf(displays);
    }

    private void changed() {
        dirty = true;
        if (!scheduled) {
            scheduled = true;
            disk.schedule(Lane.Priority.POLL, Math.max(GATHER, lastWrite + MIN_GAP - disk.nanoTime()), this::flush);
        }
    }
}
