package io.backlight.monitor.internal.watch;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.display.Display;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.monitor.internal.fault.FaultTracker;
import io.backlight.monitor.internal.fault.StoredFaults;
import io.backlight.monitor.internal.noise.NoisyBuses;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The watches of all displays, and the saving of their counters. Thread-safe; only {@link #close} blocks. */
public final class DisplayWatches implements AutoCloseable {
    /** Counters that move with no event, such as on-time, are saved this often. */
    static final Duration SAVE_PERIOD = Duration.ofMinutes(10);

    /** Starts are saved once there has been none for this long, so that a flood of commands writes nothing. */
    public static final Duration SAVE_DELAY = Duration.ofSeconds(2);

    /** How long a display with stored faults must be without a configuration to count as deleted. */
    public static final Duration MISSING_FOR = Duration.ofSeconds(5);

    private static final Duration TICK = Duration.ofMillis(500);

    private final Journal journal;
    private final Lane lane;
    private final Supplier<Optional<Set<String>>> configuredDisplays;
    private final WatchContext context;
    private final IntSupplier flapLimit;
    private final Map<String, DisplayWatch> watches = new ConcurrentHashMap<>();
    private final Object order = new Object();

    // These are used under this object's lock, which no reading takes.
    private final Set<Display> displays = new HashSet<>();
    private final Set<String> deleted = new HashSet<>();
    private @Nullable Map<String, String> notes;
    private boolean closed;

    // This is used on the lane.
    private Lane.Timer saving = () -> {};

    /** @param configuredDisplays their names; empty while that is not known */
    public DisplayWatches(
            Journal journal,
            Lane lane,
            InstantSource clock,
            IntSupplier flapLimit,
            Supplier<Optional<Set<String>>> configuredDisplays) {
        this.journal = journal;
        this.lane = lane;
        this.configuredDisplays = configuredDisplays;
        this.flapLimit = flapLimit;
        context = new WatchContext(
                journal, lane, clock, this::saveSoon, new NoisyBuses(new NoiseEvents(journal, lane, clock)), order);
    }

    public void start() {
        // An empty append completes after the last words of the monitor that this one replaces.
        journal.append(List.of(), Map.of()).thenRun(() -> lane.execute(Priority.COMMAND, this::load));
    }

    public synchronized void add(Display display) {
        displays.add(display);
        deleted.remove(display.name());
        if (notes != null) {
            watch(display.name(), notes).attach(display);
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
                .map(watch -> watch.stored().counters());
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
            synchronized (order) {
                NoiseEvents.noisyIn(loaded).forEach(bus -> context.buses().inherit(bus, lane.nanoTime()));
            }
            displays.forEach(display -> watch(display.name(), loaded).attach(display));
        }
        Set<String> faulty = new HashSet<>(FaultNotes.displaysIn(loaded));
        faulty.removeIf(name -> {
            StoredFaults stored = FaultNotes.read(name, loaded);
            return watches.containsKey(name)
                    || (stored.faults().isEmpty() && !stored.past().derated());
        });
        retireMissing(loaded, faulty, Set.of());
        tick();
        savePeriodically();
    }

    private DisplayWatch watch(String display, Map<String, String> stored) {
        return watches.computeIfAbsent(
                display,
                name -> new DisplayWatch(name, new FaultTracker(FaultNotes.read(name, stored), flapLimit), context));
    }

    /** Clears the faults of displays that were deleted or renamed while no monitor ran, once that is beyond doubt. */
    private void retireMissing(Map<String, String> stored, Set<String> candidates, Set<String> missingBefore) {
        Optional<Set<String>> configured = configuredDisplays.get();
        Set<String> missing = new HashSet<>();
        synchronized (this) {
            candidates.removeIf(watches::containsKey);
            if (closed || candidates.isEmpty()) {
                return;
            }
            configured.ifPresent(names ->
                    candidates.stream().filter(name -> !names.contains(name)).forEach(missing::add));
            missing.stream()
                    .filter(missingBefore::contains)
                    .forEach(name -> watch(name, stored).displayDeleted());
        }
        lane.schedule(Priority.POLL, MISSING_FOR.toNanos(), () -> retireMissing(stored, candidates, missing));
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
        Map<String, String> buses = new HashMap<>();
        watches.forEach((name, watch) -> watch.bus().ifPresent(bus -> buses.put(name, bus)));
        synchronized (order) {
            context.buses().review(buses, lane.nanoTime());
        }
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
