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
    private final ActiveFaults conditions;
    private final LifetimeCounters tally;
    private final RecoveryPolicy recovery;
    private final IntSupplier flapLimit;
    private final Map<Fault, FlapDamper> dampers = new HashMap<>();
    private final Set<Fault> told;
    private final List<FaultChange> untaken = new ArrayList<>();
    private final StoredFaults.LaterTypes later;
    private long now;

    public FaultTracker(StoredFaults memory, IntSupplier flapLimit) {
        this.flapLimit = flapLimit;
        conditions = new ActiveFaults(memory, this::changed);
        tally = new LifetimeCounters(memory.counters());
        recovery = new RecoveryPolicy(memory.tries());
        later = memory.later();
        told = new LinkedHashSet<>(memory.faults());
    }

    /** Returns whether the reading changed something, beside the events, that is worth storing soon. */
    public boolean accept(Reading reading, long nowNanos) {
        now = nowNanos;
        StoredFaults.ChipPast before = conditions.past();
        tally.accept(reading, now);
        conditions.accept(reading, now);
        return before.derated() != conditions.past().derated()
                || before.latchExplained() != conditions.past().latchExplained();
    }

    /** Whether a process that started from what was saved would take a new fault for one that has had its event. */
    public boolean isMisledBy(StoredFaults saved) {
        return (saved.past().resetRecorded() && !conditions.past().resetRecorded())
                || (saved.past().thermalRecorded() && !conditions.past().thermalRecorded());
    }

    public void addEnergy(double wattHours) {
        tally.addEnergy(wattHours);
    }

    /** Lets time pass, and returns the try at recovery that is due. */
    public Optional<RecoveryPolicy.Attempt> tick(Probe.Policy policy, long nowNanos) {
        now = nowNanos;
        conditions.withdraw(
                fault -> fault.channel() != null && !policy.wired().contains(fault.channel()),
                "the channel is no longer configured");
        dampers.values().forEach(damper -> damper.tick(now).ifPresent(this::tell));
        recovery.forgive(conditions.active(), now);
        return policy.recover() && tally.isLit() ? recovery.due(conditions.active(), now) : Optional.empty();
    }

    /** No more readings will come for now, so nothing may stay held back. */
    public void pause(long nowNanos) {
        tally.setLit(false, nowNanos);
        dampers.values().forEach(damper -> damper.release().ifPresent(this::tell));
    }

    public void displayDeleted(long nowNanos) {
        now = nowNanos;
        conditions.withdraw(fault -> true, "the display was deleted");
        pause(now);
    }

    /** The changes to be told since the last call. */
    public List<FaultChange> takeChanges() {
        List<FaultChange> taken = untaken.isEmpty() ? List.of() : List.copyOf(untaken);
        untaken.clear();
        return taken;
    }

    public StoredFaults memory(long nowNanos) {
        return new StoredFaults(
                List.copyOf(told), conditions.past(), recovery.tries(), tally.counters(nowNanos), later);
    }

    private void changed(FaultChange change) {
        if (change.raised()) {
            tally.raised(change.fault());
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
