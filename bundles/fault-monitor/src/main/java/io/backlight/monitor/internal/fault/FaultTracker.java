package io.backlight.monitor.internal.fault;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.Probe;
import io.backlight.api.fault.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;

/** Everything about one display's faults: takes readings and the passing of time, and gives changes. Not thread-safe. */
public final class FaultTracker {
    private final ActiveFaults faults;
    private final LifetimeCounters counters;
    private final RecoveryPolicy recovery;
    private final IntSupplier flapLimit;
    private final Map<Fault, FlapDamper> dampers = new HashMap<>();
    private final Set<Fault> told;
    private final List<FaultChange> untaken = new ArrayList<>();
    private final StoredFaults.LaterTypes later;
    private long now;

    public FaultTracker(StoredFaults stored, IntSupplier flapLimit) {
        this.flapLimit = flapLimit;
        faults = new ActiveFaults(stored, this::changed);
        counters = new LifetimeCounters(stored.counters());
        recovery = new RecoveryPolicy(stored.tries());
        later = stored.later();
        told = new LinkedHashSet<>(stored.faults());
    }

    /** Returns whether the reading changed something, beside the events, that is worth storing soon. */
    public boolean accept(Reading reading, long nowNanos) {
        now = nowNanos;
        StoredFaults.ChipPast before = faults.past();
        counters.accept(reading, now);
        faults.accept(reading, now);
        return before.derated() != faults.past().derated()
                || before.latchExplained() != faults.past().latchExplained();
    }

    /** Whether a process that started from what was saved would take a new fault for one that has had its event. */
    public boolean isMisledBy(StoredFaults saved) {
        return (saved.past().resetRecorded() && !faults.past().resetRecorded())
                || (saved.past().thermalRecorded() && !faults.past().thermalRecorded());
    }

    public void addEnergy(double wattHours) {
        counters.addEnergy(wattHours);
    }

    /** Lets time pass, and returns the try at recovery that is due. */
    public Optional<RecoveryPolicy.Attempt> tick(Probe.Policy policy, long nowNanos) {
        now = nowNanos;
        faults.withdraw(
                fault -> fault.channel() != null && !policy.wired().contains(fault.channel()),
                "the channel is no longer configured");
        dampers.values().forEach(damper -> damper.tick(now).ifPresent(this::tell));
        recovery.forgive(faults.active(), now);
        return policy.recover() && counters.isLit() ? recovery.due(faults.active(), now) : Optional.empty();
    }

    /** No more readings will come for now, so nothing may stay held back. */
    public void pause(long nowNanos) {
        counters.setLit(false, nowNanos);
        dampers.values().forEach(damper -> damper.release().ifPresent(this::tell));
    }

    public void displayDeleted(long nowNanos) {
        now = nowNanos;
        faults.withdraw(fault -> true, "the display was deleted");
        faults.forgetChipPast();
        pause(now);
    }

    /** The changes to be told since the last call. */
    public List<FaultChange> takeChanges() {
        List<FaultChange> taken = untaken.isEmpty() ? List.of() : List.copyOf(untaken);
        untaken.clear();
        return taken;
    }

    public StoredFaults stored(long nowNanos) {
        return new StoredFaults(List.copyOf(told), faults.past(), recovery.tries(), counters.counters(nowNanos), later);
    }

    private void changed(FaultChange change) {
        if (change.raised()) {
            counters.raised(change.fault());
        }
        recovery.changed(change.fault(), now);
        dampers.computeIfAbsent(change.fault(), fault -> new FlapDamper())
                .offer(change, flapLimit.getAsInt(), now)
                .ifPresent(this::tell);
    }

    private void tell(FaultChange change) {
        if (!change.raised()) {
            told.remove(change.fault());
        } else if (!change.isMomentary()) {
            told.add(change.fault());
        }
        untaken.add(change);
    }
}
