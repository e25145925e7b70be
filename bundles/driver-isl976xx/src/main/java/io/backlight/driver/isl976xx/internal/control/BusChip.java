package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.access.RegisterDump;
import io.backlight.driver.isl976xx.internal.access.RetryingTransfers;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A chip on a bus: the sequences that take it over, switch it and notice what happened to it. */
public final class BusChip implements Chip {
    /** Switching off clears the latch. That proves nothing about what set it. */
    private static final Reading DARK = new Reading.Answered(
            new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, Sign.ABSENT, false), false);

    private final ChipSettings plan;
    private final Wiring wiring;
    private final ChipRegisters registers;
    private final RegisterCache cache;
    private final EnablePin pin;
    private final SettlingTimes settling;
    private final ControlRegister control;
    private final ChannelMask mask;
    private final HealthReader healthReader;
    private final OutputWriter writer;
    private final SwitchOnSequence switchOn;

    private Output shown = new Output(false, ChipSpec.FULL, ChipSpec.FULL, Channels.NONE);
    private StatusBits status = new StatusBits(0);

    /** False from the start of each operation until its end, so that it stays false if the operation fails. */
    private boolean trusted;

    public BusChip(ChipSettings plan, Wiring wiring, RetryingTransfers transfers, EnablePin pin) {
        this.plan = plan;
        this.wiring = wiring;
        this.pin = pin;
        registers = new ChipRegisters(plan.part(), transfers, wiring);
        cache = new RegisterCache(registers);
        settling = new SettlingTimes(wiring.lane());
        control = new ControlRegister(registers);
        mask = new ChannelMask(plan, registers, cache, settling, wiring.lane());
        healthReader = new HealthReader(registers, settling, plan.ganged() > 1);
        writer = new OutputWriter(plan, cache, pin, mask);
        switchOn = new SwitchOnSequence(plan, registers, cache, control);
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        pin.wake();
        registers.identify();
        writer.forget();
        control.adopt();
        boolean fresh = control.is(Register.CONTROL_AT_RESET);
        // Nothing is taken from the levels of a lone chip that is off, so their reset values need no confirming.
        int expected = control.isLit() || plan.ganged() > 1 ? ChipRegisters.NOTHING : ChipSpec.FULL;
        shown = new Output(control.isLit(), writer.adoptPwm(expected), cache.adopt(Register.DC, expected), remembered);
        settling.started(shown.pwm());
        if (fresh) {
            mask.chipWasReset();
        }
        boolean untuned = control.isLit() && adoptLit(remembered);
        trusted = true;
        return new Found(shown, fresh, untuned);
    }

    /** Returns whether the chip differs from what the user chose, in a way that can be mended with no blink. */
    private boolean adoptLit(Channels remembered) throws ChipException {
        LitChipSurvey survey = new LitChipSurvey(plan, registers, cache, wiring.lane());
        LitChipSurvey.Finding found = survey.channels(remembered);
        shown = new Output(true, shown.pwm(), shown.dc(), found.enabled());
        healthReader.adopt(found.status(), found.strayFailed());
        settling.channelsEnabled(found.enabled());
        boolean strays = found.strayFailed() || found.strayRunning();
        if (!strays) {
            mask.adopt(found.enabled());
        }
        boolean untuned = (!survey.isTuned() && plan.tuning().chosen()) || !pin.isDriving(shown.pwm()) || strays;
        if (!control.is(plan.mode().control())) {
            // Lit in another mode: its levels cannot be watched, and changing the mode would blink.
            writer.forget();
            return false;
        }
        return untuned;
    }

    @Override
    public void apply(Output target) throws ChipException {
        show(target);
        mask.await(target);
        trusted = true;
    }

    @Override
    public void step(Output target) throws ChipException {
        show(target);
        mask.glance(target);
        trusted = true;
    }

    private void show(Output target) throws ChipException {
        begin();
        if (control.isLit()) {
            if (!staysLit(target) || !target.isShining() || !target.channels().equals(shown.channels())) {
                look(true);
            } else if (target.equals(shown) && checkControl() == Verdict.INTACT && !writer.matchesChip()) {
                // Nothing is to change, yet "done" must still mean that the chip holds it.
                writer.forget();
            }
        }
        boolean done = (staysLit(target) && adjust(target)) || restart(target);
        if (!done && !restart(target)) {
            throw registers.notTaken(Register.CONTROL, plan.mode().control(), Register.CONTROL_AT_RESET);
        }
        shown = target;
    }

    private boolean staysLit(Output target) {
        return target.on() && control.is(plan.mode().control());
    }

    /** Returns false if the chip turns out to have been reset. */
    private boolean adjust(Output target) throws ChipException {
        boolean wasShining = shown.isShining();
        if (!writer.adjust(shown, target)) {
            int duty = cache.valueOf(Register.PWM);
            Verdict verdict = checkControl();
            if (verdict == Verdict.RESET) {
                return false;
            }
            if (verdict == Verdict.DRIFTED || plan.mode() == DutyMode.SMBUS) {
                throw registers.notTaken(Register.PWM, target.pwm(), duty);
            }
            if (!switchOn.writeDutyInTheDark(target)) {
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
    private boolean restart(Output target) throws ChipException {
        if (!control.isLit()) {
            registers.identify();
            checkControl();
        }
        int dutyBefore = cache.known(Register.PWM);
        if (!control.isLit()) {
            writer.forget();
        }
        // A chip at reset is left so: a gateway that starts and finds it relights it. In a gang it may be the only one.
        if (!target.on() || control.is(Register.CONTROL_OFF)) {
            switchOff(Register.CONTROL_OFF);
        } else if (!control.is(Register.CONTROL_AT_RESET)) {
            switchOff(Register.CONTROL_AT_RESET);
        }
        control.clearLatch();
        writer.prepare(target);
        if (target.on()) {
            healthReader.restarted();
            if (!switchOn.light(target, dutyBefore)) {
                stayedDark();
                return false;
            }
            settling.started(target.pwm());
            wiring.report(new Reading.Started());
            wiring.report(new Reading.Answered(Health.UNKNOWN, true));
        } else if (plan.mode().hasDutyRegister()) {
            // A chip that takes a duty only while it is on gets it then.
            cache.offer(Map.of(Register.PWM, target.pwm()));
        }
        return true;
    }

    /** The write was lost, or the chip reset at once. Only a reset takes the other registers with it. */
    private void stayedDark() throws ChipException {
        shown = shown.switched(false);
        mask.doubt();
        if (!writer.matchesChip()) {
            wiring.report(new Reading.Started());
            wiring.report(new Reading.Reset());
        }
        writer.forget();
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        Verdict verdict = begin();
        if (verdict == Verdict.INTACT && full) {
            registers.identify();
        }
        if (verdict == Verdict.INTACT) {
            verdict = control.isLit() ? look(false) : checkControl();
        }
        if (verdict == Verdict.INTACT && full && control.isLit()) {
            verdict = checkControl();
        }
        boolean checksMask = full || !mask.isProven();
        if (verdict == Verdict.INTACT
                && ((full && !writer.matchesChip())
                        || (checksMask && !mask.matchesChip(shown, healthReader.failed())))) {
            writer.forget();
            verdict = Verdict.DRIFTED;
        }
        if (!control.isLit()) {
            wiring.report(DARK);
        }
        trusted = true;
        return verdict;
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) throws ChipException {
        Output wanted = shown;
        Verdict verdict = begin();
        if (control.isLit() && verdict == Verdict.INTACT) {
            verdict = look(true);
        }
        if (verdict != Verdict.INTACT) {
            // No poll will find this again, and the caller takes the chip to be as it was.
            trusted = true;
            apply(wanted);
        } else if (control.isLit()) {
            Channels out = shown.channels().without(new Channels(registers.read(Register.CHANNELS)));
            // The chip's own list is fresher than the caller's, but one that is not running names none.
            Channels kept = shown.channels()
                    .without(wholeStrings.apply(
                            failed.union(healthReader.failed()).intersect(out)));
            mask.write(kept);
            mask.await(new Output(true, shown.pwm(), shown.dc(), kept));
            mask.write(shown.channels());
            mask.await(shown);
        }
        trusted = true;
    }

    @Override
    public void clear() throws ChipException {
        begin();
        if (control.isLit()) {
            look(true);
            switchOff(Register.CONTROL_AT_RESET);
            // After a short on the output, only a loss of power or of EN lets the chip start again.
            if (status.overcurrent() && pin.cycle()) {
                writer.forget();
                mask.chipWasReset();
                wiring.report(new Reading.Fresh());
            }
        }
        trusted = true;
    }

    @Override
    public List<String> dump() throws ChipException {
        return RegisterDump.read(plan.part(), registers);
    }

    /** After a failure, finds out who is there now and what became of the chip. */
    private Verdict begin() throws ChipException {
        if (trusted) {
            trusted = false;
            return Verdict.INTACT;
        }
        pin.wake();
        registers.identify();
        Verdict verdict = checkControl();
        writer.forget();
        return verdict == Verdict.INTACT ? Verdict.DRIFTED : verdict;
    }

    /** Reads and reports the health of a chip that should be lit: one transfer, if it is well. */
    private Verdict look(boolean lastLook) throws ChipException {
        status = healthReader.readStatus(lastLook);
        if (status.latched()) {
            control.latchSeen();
        }
        Verdict verdict = status.lit() ? Verdict.INTACT : checkControl();
        if (control.isLit()) {
            wiring.report(new Reading.Answered(healthReader.judge(status, shown, lastLook), true));
        }
        return verdict;
    }

    private Verdict checkControl() throws ChipException {
        if (!control.refresh()) {
            return Verdict.INTACT;
        }
        shown = shown.switched(control.isLit());
        settling.started(shown.pwm());
        writer.forget();
        if (!control.is(Register.CONTROL_AT_RESET)) {
            return Verdict.DRIFTED;
        }
        mask.chipWasReset();
        wiring.report(new Reading.Reset());
        return Verdict.RESET;
    }

    /** Only a chip that is to stay off gets {@code CONTROL_OFF}: a gateway that starts and finds that leaves it dark. */
    private void switchOff(int value) throws ChipException {
        control.write(value);
        shown = shown.switched(false);
        control.clearLatch();
        wiring.report(DARK);
    }
}
