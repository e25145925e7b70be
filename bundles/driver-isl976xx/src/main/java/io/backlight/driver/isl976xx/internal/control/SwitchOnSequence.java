package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.Map;

/**
 * Lights a chip with no flash, whenever its duty register takes a write: always, only in plain bus mode, or only while
 * on. The duty is offered to the dark chip first. If it does not take that, it is switched on with no current.
 */
final class SwitchOnSequence {
    private final ChipSettings plan;
    private final ChipRegisters registers;
    private final RegisterCache cache;
    private final ControlRegister control;

    /** Whether the chip has been seen to take a duty with its control register as a reset leaves it. */
    private boolean takesDutyAtReset;

    SwitchOnSequence(ChipSettings plan, ChipRegisters registers, RegisterCache cache, ControlRegister control) {
        this.plan = plan;
        this.registers = registers;
        this.cache = cache;
        this.control = control;
    }

    /**
     * Switches on a chip that holds all of the target but its duty.
     *
     * @param dutyBefore what the duty register is known to hold, or {@link ChipRegisters#NOTHING}
     * @return false if the chip is dark as after a reset, and must be prepared anew
     */
    boolean light(Output target, int dutyBefore) throws ChipException {
        if (plan.mode().hasDutyRegister() && !offerDuty(target.pwm(), dutyBefore)) {
            return writeDutyInTheDark(target);
        }
        if (!control.switchOn(plan.mode().control())) {
            return false;
        }
        if (plan.mode().hasDutyRegister() && plan.ganged() > 1) {
            // One chip may have ignored it behind its neighbour's answer.
            registers.set(Register.PWM, target.pwm());
        }
        return true;
    }

    /**
     * Writes the duty in plain bus mode and switched on, where every reading has it taken, while no current flows.
     * Returns as {@link #light} does.
     */
    boolean writeDutyInTheDark(Output target) throws ChipException {
        cache.update(Map.of(Register.DC, 0));
        if (!control.switchOn(DutyMode.SMBUS.control())) {
            return false;
        }
        registers.set(Register.PWM, target.pwm());
        cache.note(Register.PWM, target.pwm());
        if (plan.mode() != DutyMode.SMBUS && !control.switchOn(plan.mode().control())) {
            return false;
        }
        cache.update(Map.of(Register.DC, target.dc()));
        return true;
    }

    private boolean offerDuty(int duty, int before) throws ChipException {
        boolean atReset = control.is(Register.CONTROL_AT_RESET);
        if (plan.ganged() > 1 && atReset && !takesDutyAtReset && before != ChipSpec.FULL) {
            // A chip that still holds 0xFF does not show in the AND of a gang's answers.
            return false;
        }
        registers.write(Register.PWM, duty);
        // The full light hangs on this read, so it stands alone only if there is other evidence for it.
        int found = registers.prove(Register.PWM, takesDutyAtReset || before == duty ? duty : ChipRegisters.NOTHING);
        cache.note(Register.PWM, found);
        takesDutyAtReset |= atReset && found == duty && before != duty && before != ChipRegisters.NOTHING;
        return found == duty;
    }
}
