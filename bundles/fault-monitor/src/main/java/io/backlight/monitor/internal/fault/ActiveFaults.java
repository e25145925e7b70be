package io.backlight.monitor.internal.fault;

import io.backlight.api.Channels;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What is wrong with one display, going by what its readings prove. Not thread-safe. */
public final class ActiveFaults {
    /** How long a lit chip that tells nothing else must keep its latch down before that counts as health. */
    public static final Duration LATCH_PROOF = Duration.ofSeconds(1);

    private static final Fault THERMAL = Fault.of(FaultType.THERMAL_SHUTDOWN);
    private static final Fault OVERCURRENT = Fault.of(FaultType.OVERCURRENT);
    private static final Fault UNREACHABLE = Fault.of(FaultType.UNREACHABLE);
    private static final Fault WRONG_CHIP = Fault.of(FaultType.WRONG_CHIP);
    private static final Fault UNNAMED = Fault.of(FaultType.FAULT);

    private final Set<Fault> active;
    private final Consumer<FaultChange> changes;
    private boolean derated;
    private boolean latchExplained;
    private boolean thermalRecorded;
    private boolean resetRecorded;

    /** Whether the last reading found the chip still in the reset that has had its event. */
    private boolean inRecordedReset;

    private OptionalLong latchDownSince = OptionalLong.empty();

    /** Until the latch is seen down, a known fault may have set it too shortly before a crash to be remembered. */
    private boolean latchInherited = true;

    ActiveFaults(StoredFaults stored, Consumer<FaultChange> changes) {
        this.changes = changes;
        active = new LinkedHashSet<>(stored.faults());
        derated = stored.past().derated();
        latchExplained = stored.past().latchExplained();
        thermalRecorded = stored.past().thermalRecorded();
        resetRecorded = stored.past().resetRecorded();
    }

    Set<Fault> active() {
        return Collections.unmodifiableSet(active);
    }

    StoredFaults.ChipPast past() {
        return new StoredFaults.ChipPast(derated, latchExplained, thermalRecorded, resetRecorded);
    }

    public void accept(Reading reading, long nowNanos) {
        boolean sameReset = inRecordedReset;
        inRecordedReset = resetRecorded && reading instanceof Reading.Fresh;
        if (reading instanceof Reading.Answered answered) {
            resetRecorded &= !answered.lit();
            clear(UNREACHABLE, null);
            clear(WRONG_CHIP, null);
            latchExplained |= latchInherited && hadKnownCause(answered.health());
            judgeCauses(answered.health());
            judgeLatch(answered.health(), answered.lit(), nowNanos);
        } else if (reading instanceof Reading.Unreachable unreachable) {
            raise(UNREACHABLE, unreachable.reason());
            clear(WRONG_CHIP, null);
        } else if (reading instanceof Reading.WrongChip wrong) {
            raise(WRONG_CHIP, wrong.reason());
            clear(UNREACHABLE, null);
        } else if (reading instanceof Reading.Reset) {
            clear(UNREACHABLE, null);
            clear(WRONG_CHIP, null);
            forgetChipPast();
            resetRecorded = true;
            if (!sameReset) {
                changes.accept(FaultChange.raised(Fault.of(FaultType.CHIP_RESET), null));
            }
        } else if (reading instanceof Reading.Fresh) {
            forgetChipPast();
        } else if (reading instanceof Reading.Started) {
            resetRecorded = false;
        }
    }

    void forgetChipPast() {
        derated = false;
        latchExplained = false;
        latchInherited = false;
        thermalRecorded = false;
    }

    /** Clears the faults that no reading will ever clear. */
    void withdraw(Predicate<Fault> obsolete, String why) {
        if (!active.isEmpty()) {
            active.stream().filter(obsolete).toList().forEach(fault -> clear(fault, why));
        }
    }

    private void judgeThermal(Health health) {
        Sign sign = health.thermalShutdown();
        if (sign == Sign.PRESENT || (sign == Sign.PAST && !thermalRecorded)) {
            derated = true;
            thermalRecorded = true;
            raise(THERMAL, sign == Sign.PAST ? "it came and went between two looks at the chip" : null);
        } else if (sign == Sign.ABSENT || (sign == Sign.UNKNOWN && health.latch() == Sign.ABSENT)) {
            thermalRecorded = false;
        }
        if (sign == Sign.ABSENT || sign == Sign.PAST) {
            clear(THERMAL, derated ? "the chip may run at less current until it is reset" : null);
        }
    }

    private void judgeCauses(Health health) {
        judgeThermal(health);
        if (health.overcurrent() == Sign.PRESENT) {
            raise(OVERCURRENT, null);
        } else if (health.overcurrent() == Sign.ABSENT) {
            clear(OVERCURRENT, null);
        }
        if (!active.isEmpty() || !health.failed().isEmpty()) {
            Channels known = Fault.channelsOf(active);
            health.failed().without(known).numbers().forEach(channel -> raise(Fault.ofChannel(channel), null));
            health.working().intersect(known).numbers().forEach(channel -> clear(Fault.ofChannel(channel), null));
        }
    }

    private void judgeLatch(Health health, boolean lit, long nowNanos) {
        boolean caused = health.latchExplained()
                || !health.failed().isEmpty()
                || health.thermalShutdown() == Sign.PRESENT
                || health.thermalShutdown() == Sign.PAST
                || health.overcurrent() == Sign.PRESENT;
        latchExplained = caused || (latchExplained && health.latch() != Sign.ABSENT);
        latchInherited &= health.latch() != Sign.ABSENT;
        if (health.latch() == Sign.PRESENT && !latchExplained && !mayBeKnownFault(health)) {
            raise(UNNAMED, "the chip flags a fault without naming it");
        }
        // Switching off drops the latch whatever set it, so only a chip that runs can show that the cause has gone.
        if (health.latch() != Sign.ABSENT || !lit) {
            latchDownSince = OptionalLong.empty();
            return;
        }
        if (latchDownSince.isEmpty()) {
            latchDownSince = OptionalLong.of(nowNanos);
        }
        if (health.overcurrent() == Sign.ABSENT || nowNanos - latchDownSince.getAsLong() >= LATCH_PROOF.toNanos()) {
            clear(UNNAMED, null);
        }
    }

    /** A failed channel counts only if it runs again, since one that is switched off sets no latch. */
    private boolean hadKnownCause(Health health) {
        return active.contains(THERMAL)
                || active.contains(OVERCURRENT)
                || !health.working().intersect(Fault.channelsOf(active)).isEmpty();
    }

    /** A chip that is starting latches again for a string already known to be bad, before it can name it. */
    private boolean mayBeKnownFault(Health health) {
        return health.working().isEmpty() && !Fault.channelsOf(active).isEmpty();
    }

    private void raise(Fault fault, @Nullable String detail) {
        if (active.add(fault)) {
            changes.accept(FaultChange.raised(fault, detail));
        }
    }

    private void clear(Fault fault, @Nullable String detail) {
        if (!active.isEmpty() && active.remove(fault)) {
            changes.accept(FaultChange.cleared(fault, detail));
        }
    }
}
