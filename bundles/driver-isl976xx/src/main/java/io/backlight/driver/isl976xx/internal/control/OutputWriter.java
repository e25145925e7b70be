package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes an output's registers, in an order that is safe on a lit chip. The control register is not its business. */
final class OutputWriter {
    private final ChipSettings plan;
    private final RegisterCache cache;
    private final EnablePin pin;
    private final ChannelMask mask;

    /** The level last put on the EN/PWM pin; negative while unknown. */
    private int pinLevel = -1;

    OutputWriter(ChipSettings plan, RegisterCache cache, EnablePin pin, ChannelMask mask) {
        this.plan = plan;
        this.cache = cache;
        this.pin = pin;
        this.mask = mask;
    }

    /** Trusts nothing that was written. */
    void forget() {
        cache.forget();
        pinLevel = -1;
    }

    /** Reads the duty from wherever this mode keeps it, and takes it as right. */
    int adoptPwm(int expected) throws ChipException {
        if (plan.mode().hasDutyRegister()) {
            return cache.adopt(Register.PWM, expected);
        }
        if (!plan.dimsByPin()) {
            return ChipSpec.FULL;
        }
        pinLevel = pin.level();
        return pinLevel;
    }

    /** Whether the chip and the pin hold all that was written and can be read back. */
    boolean matchesChip() throws ChipException {
        return cache.matchesChip() && (pinLevel < 0 || !plan.dimsByPin() || pin.level() == pinLevel);
    }

    /** Writes all but the duty register and the mask to a chip that is off: the settings first, then the current. */
    void prepare(Output target) throws ChipException {
        cache.update(plan.tuning().registers());
        drivePin(target.pwm());
        cache.update(Map.of(Register.DC, target.dc()));
    }

    /** Takes a lit chip to the target: whatever lowers the light goes first. Returns false if it kept its old duty. */
    boolean adjust(Output shown, Output target) throws ChipException {
        cache.update(plan.tuning().registers());
        if (target.pwm() * target.dc() > shown.pwm() * shown.dc()) {
            mask.write(target.channels());
        }
        boolean bothChange = !cache.holds(Register.DC, target.dc());
        if (!writeLevels(target, !bothChange || target.pwm() < currentPwm())) {
            return false;
        }
        mask.write(target.channels());
        return true;
    }

    private int currentPwm() throws ChipException {
        if (plan.mode().hasDutyRegister()) {
            return cache.valueOf(Register.PWM);
        }
        return plan.dimsByPin() ? pin.level() : ChipSpec.FULL;
    }

    private boolean writeLevels(Output target, boolean pwmFirst) throws ChipException {
        Map<Register, Integer> levels = new LinkedHashMap<>();
        if (pwmFirst) {
            drivePin(target.pwm());
        } else {
            levels.put(Register.DC, target.dc());
        }
        if (plan.mode().hasDutyRegister()) {
            levels.put(Register.PWM, target.pwm());
            // Outside plain bus mode a lower duty may be ignored, and more current must not follow it then.
            if (plan.mode() != DutyMode.SMBUS && !cache.offer(levels)) {
                return false;
            }
        }
        levels.put(Register.DC, target.dc());
        if (!cache.offer(levels)) {
            return false;
        }
        drivePin(target.pwm());
        return true;
    }

    private void drivePin(int pwm) throws ChipException {
        int level = plan.dimsByPin() ? pwm : ChipSpec.FULL;
        if (level != pinLevel) {
            pin.drive(level);
            pinLevel = level;
        }
    }
}
