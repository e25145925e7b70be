package io.backlight.monitor.internal.watch;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.display.Display;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.monitor.internal.fault.FaultTracker;
import io.backlight.monitor.internal.fault.StoredFaults;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The watches of all displays, and the saving of their counters. Thread-safe; only {@link #close} blocks. */
public final class DisplayWatches implements AutoCloseable {
    /** Counters that move with no event, such as on-time, are saved this often. */
    static final Duration SAVE_PERIOD = Duration.ofMinutes(10);

    /** Starts are saved once there has been none for this long, so that a flood of commands writes nothing. */
    public static final Duration SAVE_DELAY = Duration.ofSeconds(2);

    private static final Duration TICK = Duration.ofMillis(500);
    private static final Log LOG = Log.of(DisplayWatches.class);

    private final Journal journal;
    private final Lane lane;
    private final InstantSource clock;
    private final IntSupplier flapLimit;
    private final Map<String, DisplayWatch> watches = new ConcurrentHashMap<>();
    private final Object order = new Object();

    // These are used under this object's lock, which no reading takes.
    private final Set<Display> displays = new HashSet<>();
    private final Set<String> deleted = new HashSet<>();
    private @Nullable Map<String, String> notes;
    private boolean loading;
    private boolean closed;

    // This is used on the lane.
    private Lane.Timer saving = () -> {};

    public DisplayWatches(Journal journal, Lane lane, InstantSource clock, IntSupplier flapLimit) {
        this.journal = journal;
        this.lane = lane;
        this.clock = clock;
        this.flapLimit = flapLimit;
    }

    public synchronized void add(Display display) {
        displays.add(display);
        deleted.remove(display.name());
        if (notes != null) {
            attach(display, notes);
        } else if (!loading) {
            loading = true;
            // An empty append completes after the last words of the monitor that this one replaces.
            journal.append(List.of(), Map.of()).thenRun(() -> lane.execute(Priority.COMMAND, this::load));
        }
    }

    public synchronized void remove(Display display) {
        displays.remove(display);
        DisplayWatch watch = watches.get(display.name());
        if (watch != null) {
            watch.detach(display);
            retireIfDeleted(display.name());
        }
    }

    /** The display's configuration is gone. Its counters are kept, in case it comes back. */
    public synchronized void configurationDeleted(String display) {
        deleted.add(display);
        retireIfDeleted(display);
    }

    public Optional<FaultMonitor.Counters> counters(String display) {
        return Optional.ofNullable(watches.get(display))
                .filter(DisplayWatch::isAttached)
                .map(watch -> watch.memory().counters());
    }

    /** Hands the displays' readings back to them, and the counters to the journal. */
    @Override
    public synchronized void close() {
        closed = true;
        List.copyOf(displays).forEach(this::remove);
        save();
    }

    private void load() {
        Map<String, String> loaded = journal.notes();
        synchronized (this) {
            if (closed) {
                return;
            }
            notes = loaded;
            displays.forEach(display -> attach(display, loaded));
        }
        tick();
        savePeriodically();
    }

    private void attach(Display display, Map<String, String> stored) {
        watches.computeIfAbsent(display.name(), name -> {
                    FaultTracker faults = new FaultTracker(recall(name, stored), flapLimit);
                    return new DisplayWatch(name, faults, journal, lane, clock, this::saveSoon, order);
                })
                .attach(display);
    }

    private static StoredFaults recall(String display, Map<String, String> stored) {
        String note = stored.get(StoredFaults.noteKey(display));
        try {
            return note == null ? StoredFaults.BLANK : StoredFaults.ofNote(note);
        } catch (JsonException e) {
            LOG.warn("Display " + display + ": its stored faults and counters start afresh, as " + e.getMessage());
            return StoredFaults.BLANK;
        }
    }

    private void retireIfDeleted(String display) {
        DisplayWatch watch = watches.get(display);
        if (watch != null && !watch.isAttached() && deleted.remove(display)) {
            watch.displayDeleted();
        }
    }

    private void tick() {
        lane.schedule(Priority.POLL, TICK.toNanos(), this::tick);
        watches.values().forEach(DisplayWatch::tick);
    }

    private void savePeriodically() {
        lane.schedule(Priority.POLL, SAVE_PERIOD.toNanos(), () -> {
            savePeriodically();
            save();
        });
    }

    private void saveSoon() {
        saving.cancel();
        saving = lane.schedule(Priority.POLL, SAVE_DELAY.toNanos(), this::save);
    }

    private void save() {
        synchronized (order) {
            Map<String, String> changed = new HashMap<>();
            watches.values().forEach(watch -> watch.collectNote(changed));
            if (!changed.isEmpty()) {
                journal.append(List.of(), changed);
            }
        }
    }
}
