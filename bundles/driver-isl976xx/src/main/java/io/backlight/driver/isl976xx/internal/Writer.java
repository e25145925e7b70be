package io.backlight.driver.isl976xx.internal;

import io.backlight.api.Channels;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes an output's registers, in an order that is safe on a lit chip. The control register is not its business. */
final class Writer {
    private final Plan plan;
    private final Link link;
    private final Shadow shadow;
    private final EnablePin pin;
    private final Settling settling;

    /** The level last put on the EN/PWM pin; negative while unknown. */
    private int pinLevel = -1;

    Writer(Plan plan, Link link, Shadow shadow, EnablePin pin, Settling settling) {
        this.plan = plan;
        this.link = link;
        this.shadow = shadow;
        this.pin = pin;
        this.settling = settling;
    }

    /** Trusts nothing that was written. */
    void forget() {
        shadow.forget();
        pinLevel = -1;
    }

    /** Reads the duty from wherever this mode keeps it, and takes it as right. */
    int adoptPwm() throws ChipException {
        if (plan.mode().hasDutyRegister()) {
            return shadow.adopt(Register.PWM);
        }
        if (!plan.dimsByPin()) {
            return ChipSpec.FULL;
        }
        pinLevel = pin.level();
        return pinLevel;
    }

    /** Whether the chip and the pin hold all that was written and can be read back. */
    boolean matchesChip() throws ChipException {
        return shadow.matchesChip() && (pinLevel < 0 || !plan.dimsByPin() || pin.level() == pinLevel);
    }

    /** Writes everything to a chip that is off, where order does not matter and the channels cannot be read back. */
    void prepare(Output target) throws ChipException {
        shadow.update(plan.tuning().registers());
        writeChannels(target.channels());
        writeLevels(target, true);
    }

    /** Takes a lit chip to the target: whatever lowers the light goes first. */
    void adjust(Output shown, Output target) throws ChipException {
        shadow.update(plan.tuning().registers());
        boolean rising = target.pwm() * target.dc() > shown.pwm() * shown.dc();
        if (rising) {
            switchChannels(shown, target.channels());
        }
        boolean bothChange = !shadow.holds(Register.DC, target.dc());
        writeLevels(target, !bothChange || target.pwm() < currentPwm());
        if (!rising) {
            switchChannels(shown, target.channels());
        }
    }

    /** Enables just these channels of a lit chip, and checks as much of that as 0x09 can show. */
    void switchChannels(Output shown, Channels wanted) throws ChipException {
        if (!writeChannels(wanted)) {
            return;
        }
        settling.channelsChanged();
        Channels running = new Channels(link.read(Register.CHANNELS));
        boolean taken = running.without(wanted).isEmpty();
        if (taken
                && !running.equals(wanted)
                && !running.isEmpty()
                && shown.isShining()
                && settling.isRunning()
                && plan.ganged() == 1) {
            // A channel may be missing because it failed, but then the status says so.
            taken = !new Status(link.read(Register.STATUS)).allRunning()
                    || link.holds(Register.CHANNELS, wanted.mask());
        }
        if (!taken) {
            throw link.notTaken(Register.CHANNELS, wanted.mask(), running.mask());
        }
    }

    private boolean writeChannels(Channels wanted) throws ChipException {
        if (shadow.holds(Register.CHANNELS, wanted.mask())) {
            return false;
        }
        link.write(Register.CHANNELS, wanted.mask());
        shadow.note(Register.CHANNELS, wanted.mask());
        return true;
    }

    private int currentPwm() throws ChipException {
        if (plan.mode().hasDutyRegister()) {
            return shadow.valueOf(Register.PWM);
        }
        return plan.dimsByPin() ? pin.level() : ChipSpec.FULL;
    }

    private void writeLevels(Output target, boolean pwmFirst) throws ChipException {
        Map<Register, Integer> levels = new LinkedHashMap<>();
        if (pwmFirst) {
            drivePin(target.pwm());
        } else {
            levels.put(Register.DC, target.dc());
        }
        if (plan.mode().hasDutyRegister()) {
            levels.put(Register.PWM, target.pwm());
        }
        levels.put(Register.DC, target.dc());
        shadow.update(levels);
        drivePin(target.pwm());
    }

    private void drivePin(int pwm) throws ChipException {
        int level = plan.dimsByPin() ? pwm : ChipSpec.FULL;
        if (level != pinLevel) {
            pin.drive(level);
            pinLevel = level;
        }
    }
}
