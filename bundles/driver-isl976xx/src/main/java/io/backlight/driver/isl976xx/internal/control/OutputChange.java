package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.Chip.Verdict;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.Map;

/** Takes a chip on a bus from what it shows to a target: dims it, switches it, or lights it anew after a reset. */
final class OutputChange {
    private final ChipSettings plan;
    private final Wiring wiring;
    private final ChipRegisters registers;
    private final RegisterCache cache;
    private final SettlingTimes settling;
    private final ControlRegister control;
    private final ChannelMask mask;
    private final HealthReader healthReader;
    private final OutputWriter writer;
    private final SwitchOnSequence switchOn;
    private final ChipWatch watch;

    OutputChange(BusChipParts parts, ChipWatch watch) {
        plan = parts.plan();
        wiring = parts.wiring();
        registers = parts.registers();
        cache = parts.cache();
        settling = parts.settling();
        control = parts.control();
        mask = parts.mask();
        healthReader = parts.healthReader();
        writer = parts.writer();
        switchOn = new SwitchOnSequence(parts);
        this.watch = watch;
    }

    void show(Output target) throws ChipException {
        if (control.isLit()) {
            if (!staysLit(target)
                    || !target.isShining()
                    || !target.channels().equals(watch.shown().channels())) {
                watch.look(true);
            } else if (target.equals(watch.shown())
                    && watch.checkControl() == Verdict.INTACT
                    && !writer.matchesChip()) {
                // Nothing is to change, yet "done" must still mean that the chip holds it.
                writer.forget();
            }
        }
        settling.dimsTo(target.pwm());
        boolean done = (staysLit(target) && adjust(target)) || restart(target, false);
        // With no current at first, a reset shows whatever the target is: in the current, or else in the control
        // register.
        if (!done && (!restart(target, true) || watch.checkControl() != Verdict.INTACT)) {
            throw registers.notTaken(Register.CONTROL, plan.mode().control(), Register.CONTROL_AT_RESET);
        }
        watch.shows(target);
    }

    /** Waits for the channels of an output that was just shown. If their load has reset the chip, it is lit once more. */
    void awaitChannels(Output target) throws ChipException {
        if (!holds(target)) {
            show(target);
            if (!holds(target)) {
                throw registers.notTaken(Register.CONTROL, plan.mode().control(), Register.CONTROL_AT_RESET);
            }
        }
    }

    private boolean holds(Output target) throws ChipException {
        return mask.await(target) || watch.checkControl() == Verdict.INTACT;
    }

    /** Only a chip that is to stay off gets {@code CONTROL_OFF}: a gateway that starts and finds that leaves it dark. */
    void switchOff(int value) throws ChipException {
        control.write(value);
        watch.shows(watch.shown().switched(false));
        control.clearLatch();
        watch.reportDark();
    }

    private boolean staysLit(Output target) {
        return target.on() && control.is(plan.mode().control());
    }

    /** Returns false if the chip turns out to have been reset. */
    private boolean adjust(Output target) throws ChipException {
        boolean wasShining = watch.shown().isShining();
        if (!writer.adjust(watch.shown(), target)) {
            int duty = cache.valueOf(Register.PWM);
            Verdict verdict = watch.checkControl();
            if (verdict == Verdict.RESET) {
                return false;
            }
            if (verdict == Verdict.DRIFTED || plan.mode() == DutyMode.SMBUS) {
                throw registers.notTaken(Register.PWM, target.pwm(), duty);
            }
            if (!switchOn.lightWithNoCurrent(target)) {
                stayedDark();
                return false;
            }
            writer.adjust(target, target);
            wasShining = false;
        }
        if (target.isShining() && !wasShining) {
            settling.started(target.pwm());
        }
        return true;
    }

    /**
     * Reset values are full brightness on every channel, so the light is the first thing off and the last thing on.
     * Returns false if the chip did not stay on, which is worth a second try.
     */
    private boolean restart(Output target, boolean withNoCurrent) throws ChipException {
        if (!control.isLit()) {
            registers.identify();
        }
        if (!control.isLit() && !control.is(Register.CONTROL_AT_RESET)) {
            watch.checkControl();
        }
        int dutyBefore = cache.known(Register.PWM);
        if (!control.isLit()) {
            writer.forget();
        }
        // A chip at reset is left so: a gateway that starts and finds it relights it. In a gang it may be the only one.
        if (!target.on()) {
            switchOff(Register.CONTROL_OFF);
        } else if (!control.is(Register.CONTROL_AT_RESET) && !control.is(Register.CONTROL_OFF)) {
            switchOff(Register.CONTROL_AT_RESET);
        }
        control.clearLatch();
        writer.prepare(target);
        if (target.on()) {
            healthReader.restarted();
            if (!(withNoCurrent ? switchOn.lightWithNoCurrent(target) : switchOn.light(target, dutyBefore))) {
                stayedDark();
                return false;
            }
            settling.started(target.pwm());
            wiring.report(new Reading.Started());
            wiring.report(new Reading.Answered(Health.UNKNOWN, true));
        } else {
            mask.write(target.channels());
            if (plan.mode().hasDutyRegister()) {
                // A chip that takes a duty only while it is on gets it then.
                cache.offer(Map.of(Register.PWM, target.pwm()));
            }
        }
        return true;
    }

    /** The write was lost, or the chip reset at once. Only a reset takes the other registers with it. */
    private void stayedDark() throws ChipException {
        watch.shows(watch.shown().switched(false));
        mask.doubt();
        if (!writer.matchesChip()) {
            wiring.report(new Reading.Started());
            wiring.report(new Reading.Reset());
        }
        writer.forget();
    }
}
