package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.List;
import java.util.Map;

/**
 * Lights a chip with no flash, whenever its duty register takes a write: always, only in plain bus mode, or only while
 * on. The duty is offered to the dark chip first. If it does not take that, it is switched on with no current.
 */
final class SwitchOnSequence {
    /** In the order in which a dark chip gets them. */
    private static final List<Register> PREPARED =
            List.of(Register.CONFIG, Register.PHASE, Register.PLL, Register.DC, Register.PWM);

    private final ChipSettings plan;
    private final ChipRegisters registers;
    private final RegisterCache cache;
    private final ControlRegister control;
    private final ChannelMask mask;

    /** Whether the chip has been seen to take a duty with its control register as a reset leaves it. */
    private boolean takesDutyAtReset;

    SwitchOnSequence(BusChipParts parts) {
        plan = parts.plan();
        registers = parts.registers();
        cache = parts.cache();
        control = parts.control();
        mask = parts.mask();
    }

    /**
     * Switches on a chip that holds all of the target but its duty and its mask.
     *
     * @param dutyBefore what the duty register is known to hold, or {@link ChipRegisters#NOTHING}
     * @return false if the chip is dark as after a reset, and must be prepared anew
     */
    boolean light(Output target, int dutyBefore) throws ChipException {
        if (plan.mode().hasDutyRegister() && !offerDuty(target.pwm(), dutyBefore)) {
            return lightWithNoCurrent(target);
        }
        mask.rewrite(target.channels());
        if (!control.switchOn(plan.mode().control())) {
            return false;
        }
        if (plan.ganged() == 1) {
            return keptItsValues(target);
        }
        // One chip may have ignored the duty, or been reset, behind its neighbour's answers.
        if (plan.mode().hasDutyRegister()) {
            registers.set(Register.PWM, target.pwm());
        }
        if (target.dc() != ChipSpec.FULL) {
            registers.set(Register.DC, target.dc());
        }
        return true;
    }

    /**
     * Writes the duty in plain bus mode and switched on, where every reading has it taken, while no current flows.
     * Returns as {@link #light} does.
     */
    boolean lightWithNoCurrent(Output target) throws ChipException {
        cache.update(Map.of(Register.DC, 0));
        mask.rewrite(target.channels());
        if (plan.mode().hasDutyRegister()) {
            if (!control.switchOn(DutyMode.SMBUS.control())) {
                return false;
            }
            registers.set(Register.PWM, target.pwm());
            cache.note(Register.PWM, target.pwm());
        }
        if ((plan.mode() != DutyMode.SMBUS && !control.switchOn(plan.mode().control())) || !keptItsValues(target)) {
            return false;
        }
        cache.update(Map.of(Register.DC, target.dc()));
        return true;
    }

    /**
     * Whether a chip that was just lit had no reset while it was being prepared; one that had is switched off. The
     * first value that a reset would change tells: one before that lost nothing, as the mask is written last.
     */
    private boolean keptItsValues(Output target) throws ChipException {
        for (Register register : PREPARED) {
            int value = cache.known(register);
            if (value != ChipRegisters.NOTHING && !plan.part().isAsAtReset(register, value)) {
                if (registers.provesToHold(register, value)) {
                    return true;
                }
                control.write(Register.CONTROL_AT_RESET);
                // An unwired channel may have tripped meanwhile.
                control.latchSeen();
                return false;
            }
        }
        // Only the mask is at stake, and a write mends it before an unwired channel can trip.
        mask.rewrite(target.channels());
        return true;
    }

    private boolean offerDuty(int duty, int before) throws ChipException {
        boolean atReset = control.is(Register.CONTROL_AT_RESET);
        if (plan.ganged() > 1 && atReset && !takesDutyAtReset && before != ChipSpec.FULL) {
            // A chip that still holds 0xFF does not show in the AND of a gang's answers.
            return false;
        }
        registers.write(Register.PWM, duty);
        if (plan.ganged() > 1 && atReset && takesDutyAtReset) {
            // A read would tell nothing of the chip that was reset. The duty is read back once it is lit.
            cache.note(Register.PWM, duty);
            return true;
        }
        // The full light hangs on this read, so it stands alone only if there is other evidence for it.
        int found = registers.prove(Register.PWM, takesDutyAtReset || before == duty ? duty : ChipRegisters.NOTHING);
        cache.note(Register.PWM, found);
        takesDutyAtReset |= atReset && found == duty && before != duty && before != ChipRegisters.NOTHING;
        return found == duty;
    }
}
