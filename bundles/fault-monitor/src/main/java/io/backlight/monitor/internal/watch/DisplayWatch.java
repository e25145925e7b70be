package io.backlight.monitor.internal.watch;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.display.Command;
import io.backlight.api.display.Control;
import io.backlight.api.display.Display;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.monitor.internal.fault.FaultChange;
import io.backlight.monitor.internal.fault.FaultTracker;
import io.backlight.monitor.internal.fault.RecoveryPolicy;
import io.backlight.monitor.internal.fault.StoredFaults;
import io.backlight.monitor.internal.noise.NoisyBuses;
import io.backlight.support.log.Log;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Joins one display's record to its probe and to the journal. It outlives the display's service.
 *
 * <p>Readings are judged on the thread that brings them, so a healthy poll wakes nobody and a fault goes straight to
 * the journal. The display and the log hear of it on the lane.
 */
final class DisplayWatch {
    private static final Log LOG = Log.of(DisplayWatch.class);

    private final String name;
    private final FaultTracker faults;
    private final Journal journal;
    private final Lane lane;
    private final InstantSource clock;
    private final Runnable saveSoon;
    private final NoisyBuses buses;
    private final Object order;
    private StoredFaults saved;
    private volatile @Nullable Display display;

    DisplayWatch(String name, FaultTracker faults, WatchContext context) {
        this.name = name;
        this.faults = faults;
        order = context.order();
        journal = context.journal();
        lane = context.lane();
        clock = context.clock();
        saveSoon = context.saveSoon();
        buses = context.buses();
        saved = faults.stored(lane.nanoTime());
    }

    void attach(Display next) {
        display = next;
        next.probe().watch(reading -> accept(reading, next));
        show();
    }

    /** Stops watching, if this is the display being watched. It keeps its readings for whoever watches next. */
    void detach(Display leaving) {
        leaving.probe().watch(null);
        if (leaving.equals(display)) {
            display = null;
            synchronized (order) {
                leaving.probe().takeEnergyWh().ifPresent(faults::addEnergy);
                faults.pause(lane.nanoTime());
                journalChanges();
            }
        }
    }

    boolean isAttached() {
        return display != null;
    }

    /** The physical bus of the display, while it is watched. */
    Optional<String> bus() {
        return Optional.ofNullable(display)
                .map(watched -> watched.probe().policy().physicalBus());
    }

    void displayDeleted() {
        synchronized (order) {
            faults.displayDeleted(lane.nanoTime());
            journalChanges();
        }
        // The end of its derating makes no event, so nothing else would store it.
        lane.execute(Priority.COMMAND, saveSoon);
    }

    void tick() {
        Display watched = display;
        if (watched == null) {
            return;
        }
        Probe.Policy policy = watched.probe().policy();
        Optional<RecoveryPolicy.Attempt> attempt;
        synchronized (order) {
            attempt = faults.tick(policy, lane.nanoTime());
            journalChanges();
        }
        attempt.filter(due -> watched.info().abilities().contains(Text.keyword(due.action())))
                .ifPresent(due -> {
                    LOG.about(name).info("Display " + name + ": " + due);
                    watched.submit(Command.builder().action(due.action()).build());
                    saveSoon.run();
                });
    }

    StoredFaults stored() {
        synchronized (order) {
            Display watched = display;
            if (watched != null) {
                watched.probe().takeEnergyWh().ifPresent(faults::addEnergy);
            }
            return faults.stored(lane.nanoTime());
        }
    }

    /** Adds this display's note if it has changed. The caller holds the lock until it has appended the notes. */
    void collectNote(Map<String, String> notes) {
        StoredFaults now = stored();
        if (!now.equals(saved)) {
            saved = now;
            FaultNotes.write(name, now, notes);
        }
    }

    private void accept(Reading reading, Display from) {
        if (LOG.isTrace()) {
            LOG.trace(() -> "Display " + name + ": " + reading);
        }
        synchronized (order) {
            long now = lane.nanoTime();
            buses.accept(from.probe().policy().physicalBus(), name, reading, now);
            boolean noteworthy = faults.accept(reading, now);
            CompletionStage<Void> recorded = journalChanges();
            if (recorded != null) {
                from.probe().keepEvidenceUntil(recorded);
                return;
            }
            if (faults.isMisledBy(saved)) {
                Map<String, String> note = new HashMap<>();
                collectNote(note);
                journal.append(List.of(), note);
            }
            if (noteworthy || reading instanceof Reading.Started) {
                lane.execute(Priority.COMMAND, () -> {
                    show();
                    if (noteworthy || !isAutomated(from)) {
                        saveSoon.run();
                    }
                });
            }
        }
    }

    /** A start that a schedule or a sensor made is worth no write of its own. */
    private static boolean isAutomated(Display display) {
        return display.state()
                .filter(state -> state.control() == Control.SCHEDULE || state.control() == Control.AMBIENT)
                .isPresent();
    }

    /** Returns when the changes will be on disk, or null if there are none. */
    private @Nullable CompletionStage<Void> journalChanges() {
        List<FaultChange> changes = faults.takeChanges();
        if (changes.isEmpty()) {
            return null;
        }
        Instant time = clock.instant();
        List<Occurrence> occurrences = new ArrayList<>();
        for (FaultChange change : changes) {
            occurrences.add(
                    new Occurrence(time, name, change.fault(), change.raised(), change.count(), change.detail()));
        }
        Map<String, String> note = new HashMap<>();
        collectNote(note);
        CompletionStage<Void> recorded = journal.append(occurrences, note);
        lane.execute(Priority.COMMAND, () -> {
            show();
            changes.forEach(this::log);
        });
        return recorded;
    }

    private void show() {
        Display watched = display;
        if (watched != null) {
            StoredFaults now = stored();
            watched.probe().show(Set.copyOf(now.faults()), now.past().derated());
        }
    }

    private void log(FaultChange change) {
        if (change.raised()) {
            LOG.about(name + " " + change.fault()).warn("Display " + name + ": " + change);
        } else {
            LOG.about(name + " " + change.fault()).info("Display " + name + ": " + change);
        }
    }
}
