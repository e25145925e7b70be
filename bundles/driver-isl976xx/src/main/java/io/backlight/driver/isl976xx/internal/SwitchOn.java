package io.backlight.driver.isl976xx.internal;

import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import java.util.Map;

/**
 * Lights a chip with no flash, whenever its duty register takes a write: always, only in plain bus mode, or only while
 * on. The duty is offered to the dark chip first. If it does not take that, it is switched on with no current.
 */
final class SwitchOn {
    private final Plan plan;
    private final Link link;
    private final Shadow shadow;
    private final ControlRegister control;

    /** Whether the chip has been seen to take a duty with its control register as a reset leaves it. */
    private boolean takesDutyAtReset;

    SwitchOn(Plan plan, Link link, Shadow shadow, ControlRegister control) {
        this.plan = plan;
        this.link = link;
        this.shadow = shadow;
        this.control = control;
    }

    /**
     * Switches on a chip that holds all of the target but its duty.
     *
     * @param dutyBefore what the duty register is known to hold, or {@link Link#NOTHING}
     */
    void light(Output target, int dutyBefore) throws ChipException {
        if (!plan.mode().hasDutyRegister()) {
            control.write(plan.mode().control());
        } else if (offerDuty(target.pwm(), dutyBefore)) {
            control.write(plan.mode().control());
            if (plan.ganged() > 1) {
                // One chip may have ignored it behind its neighbour's answer.
                link.set(Register.PWM, target.pwm());
            }
        } else {
            writeDutyInTheDark(target);
        }
    }

    /** Writes the duty in plain bus mode and switched on, where every reading has it taken, while no current flows. */
    void writeDutyInTheDark(Output target) throws ChipException {
        shadow.update(Map.of(Register.DC, 0));
        control.write(Mode.SMBUS.control());
        link.set(Register.PWM, target.pwm());
        shadow.note(Register.PWM, target.pwm());
        if (plan.mode() != Mode.SMBUS) {
            control.write(plan.mode().control());
        }
        shadow.update(Map.of(Register.DC, target.dc()));
    }

    private boolean offerDuty(int duty, int before) throws ChipException {
        boolean atReset = control.is(Register.CONTROL_AT_RESET);
        if (plan.ganged() > 1 && atReset && !takesDutyAtReset && before != ChipSpec.FULL) {
            // A chip that still holds 0xFF does not show in the AND of a gang's answers.
            return false;
        }
        link.write(Register.PWM, duty);
        // The full light hangs on this read, so it stands alone only if there is other evidence for it.
        int found = link.prove(Register.PWM, takesDutyAtReset || before == duty ? duty : Link.NOTHING);
        shadow.note(Register.PWM, found);
        takesDutyAtReset |= atReset && found == duty && before != duty && before != Link.NOTHING;
        return found == duty;
    }
}
