package io.backlight.monitor.internal;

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
final class FaultRecord {
    private final Conditions conditions;
    private final Tally tally;
    private final Recovery recovery;
    private final IntSupplier flapLimit;
    private final Map<Fault, Damper> dampers = new HashMap<>();
    private final Set<Fault> told;
    private final List<Change> untaken = new ArrayList<>();
    private long now;

    FaultRecord(Memory memory, IntSupplier flapLimit) {
        this.flapLimit = flapLimit;
        conditions = new Conditions(memory, this::changed);
        tally = new Tally(memory.counters());
        recovery = new Recovery(memory.tries());
        told = new LinkedHashSet<>(memory.faults());
    }

    /** Returns whether the reading changed something, beside the events, that is worth storing soon. */
    boolean accept(Reading reading, long nowNanos) {
        now = nowNanos;
        boolean derated = conditions.derated();
        boolean explained = conditions.latchExplained();
        tally.accept(reading, now);
        conditions.accept(reading, now);
        return reading instanceof Reading.Started
                || derated != conditions.derated()
                || explained != conditions.latchExplained();
    }

    /** Lets time pass, and returns the try at recovery that is due. */
    Optional<Recovery.Attempt> tick(Probe.Policy policy, long nowNanos) {
        now = nowNanos;
        conditions.withdraw(
                fault -> fault.channel() != null && !policy.wired().contains(fault.channel()),
                "the channel is no longer configured");
        dampers.values().forEach(damper -> damper.tick(now).ifPresent(this::tell));
        recovery.forgive(conditions.active(), now);
        return policy.recover() && tally.isLit() ? recovery.due(conditions.active(), now) : Optional.empty();
    }

    /** No more readings will come for now, so nothing may stay held back. */
    void pause(long nowNanos) {
        tally.setLit(false, nowNanos);
        dampers.values().forEach(damper -> damper.release().ifPresent(this::tell));
    }

    void displayDeleted(long nowNanos) {
        now = nowNanos;
        conditions.withdraw(fault -> true, "the display was deleted");
        pause(now);
    }

    /** The changes to be told since the last call. */
    List<Change> takeChanges() {
        List<Change> taken = untaken.isEmpty() ? List.of() : List.copyOf(untaken);
        untaken.clear();
        return taken;
    }

    Memory memory(long nowNanos) {
        return new Memory(
                List.copyOf(told),
                conditions.derated(),
                conditions.latchExplained(),
                recovery.tries(),
                tally.counters(nowNanos));
    }

    private void changed(Change change) {
        if (change.raised()) {
            tally.raised(change.fault());
        }
        recovery.changed(change.fault(), now);
        dampers.computeIfAbsent(change.fault(), fault -> new Damper())
                .offer(change, flapLimit.getAsInt(), now)
                .ifPresent(this::tell);
    }

    private void tell(Change change) {
        if (!change.raised()) {
            told.remove(change.fault());
        } else if (!change.isMomentary()) {
            told.add(change.fault());
        }
        untaken.add(change);
    }
}
