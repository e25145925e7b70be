package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.access.RegisterCache;
import io.backlight.driver.isl976xx.internal.access.RegisterDump;
import io.backlight.driver.isl976xx.internal.access.RetryingTransfers;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.List;
import java.util.function.UnaryOperator;

/** A chip on a bus: takes it over, and sees each operation through or trusts nothing after it. */
public final class BusChip implements Chip {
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
    private final ChipWatch watch;
    private final OutputChange change;

    /** False from the start of each operation until its end, so that it stays false if the operation fails. */
    private boolean trusted;

    public BusChip(ChipSettings plan, Wiring wiring, RetryingTransfers transfers, EnablePin pin) {
        this.plan = plan;
        this.wiring = wiring;
        this.pin = pin;
        BusChipParts parts = BusChipParts.of(plan, wiring, transfers, pin);
        registers = parts.registers();
        cache = parts.cache();
        settling = parts.settling();
        control = parts.control();
        mask = parts.mask();
        healthReader = parts.healthReader();
        writer = parts.writer();
        watch = new ChipWatch(parts);
        change = new OutputChange(parts, watch);
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        pin.wake();
        registers.identify();
        control.adopt();
        adoptLevels(remembered);
        boolean untuned = false;
        if (control.isLit()) {
            LitChipSurvey survey = new LitChipSurvey(plan, registers, cache, wiring.lane());
            LitChipSurvey.Finding found = survey.channels(remembered);
            if (!found.status().lit() && control.refresh()) {
                // What was read since may be the reset values, and not what the panel showed.
                adoptLevels(remembered);
            }
            untuned = control.isLit() && adoptLit(survey, found);
        }
        boolean fresh = control.is(Register.CONTROL_AT_RESET);
        if (fresh) {
            mask.chipWasReset();
        }
        trusted = true;
        return new Found(watch.shown(), fresh, untuned);
    }

    private void adoptLevels(Channels remembered) throws ChipException {
        writer.forget();
        // Of the levels of a chip that is off, only a gang's duty is relied on: the rest need no confirming.
        int expected = control.isLit() || plan.ganged() > 1 ? ChipRegisters.NOTHING : ChipSpec.FULL;
        int pwm = writer.adoptPwm(expected);
        int dc = cache.adopt(Register.DC, control.isLit() ? ChipRegisters.NOTHING : ChipSpec.FULL);
        watch.shows(new Output(control.isLit(), pwm, dc, remembered));
        settling.started(pwm);
    }

    /** Returns whether the chip differs from what the user chose, in a way that can be mended with no blink. */
    private boolean adoptLit(LitChipSurvey survey, LitChipSurvey.Finding found) throws ChipException {
        watch.shows(new Output(true, watch.shown().pwm(), watch.shown().dc(), found.enabled()));
        healthReader.adopt(found);
        settling.channelsEnabled(found.enabled());
        boolean strays = found.strayFailed() || found.strayRunning();
        if (!strays) {
            mask.adopt(found.enabled());
        }
        boolean untuned = (!survey.isTuned() && plan.tuning().chosen())
                || !pin.isDriving(watch.shown().pwm())
                || strays;
        if (!control.is(plan.mode().control())) {
            // Lit in another mode: its levels cannot be watched, and changing the mode would blink.
            writer.forget();
            return false;
        }
        return untuned;
    }

    @Override
    public void apply(Output target) throws ChipException {
        begin();
        change.show(target);
        change.awaitChannels(target);
        trusted = true;
    }

    @Override
    public void step(Output target) throws ChipException {
        begin();
        change.show(target);
        mask.glance(target);
        trusted = true;
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        Verdict verdict = begin();
        if (verdict == Verdict.INTACT && full) {
            registers.identify();
        }
        if (verdict == Verdict.INTACT) {
            verdict = control.isLit() ? watch.look(false) : watch.checkControl();
        }
        if (verdict == Verdict.INTACT && full && control.isLit()) {
            verdict = watch.checkControl();
        }
        boolean checksMask = full || !mask.isProven();
        if (verdict == Verdict.INTACT
                && ((full && !writer.matchesChip())
                        || (checksMask && !mask.matchesChip(watch.shown(), healthReader.failed())))) {
            writer.forget();
            verdict = Verdict.DRIFTED;
        }
        if (!control.isLit()) {
            watch.reportDark();
        }
        trusted = true;
        return verdict;
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) throws ChipException {
        Output wanted = watch.shown();
        Verdict verdict = begin();
        if (control.isLit() && verdict == Verdict.INTACT) {
            verdict = watch.look(true);
        }
        if (verdict != Verdict.INTACT) {
            // No poll will find this again, and the caller takes the chip to be as it was.
            trusted = true;
            apply(wanted);
        } else if (control.isLit()) {
            Channels out = watch.shown().channels().without(new Channels(registers.read(Register.CHANNELS)));
            // The chip's own list is fresher than the caller's, but one that is not running names none.
            Channels kept = watch.shown()
                    .channels()
                    .without(wholeStrings.apply(
                            failed.union(healthReader.failed()).intersect(out)));
            mask.write(kept);
            mask.await(new Output(true, watch.shown().pwm(), watch.shown().dc(), kept));
            mask.write(watch.shown().channels());
            change.awaitChannels(watch.shown());
        }
        trusted = true;
    }

    @Override
    public void clear() throws ChipException {
        begin();
        if (control.isLit()) {
            watch.look(true);
            change.switchOff(Register.CONTROL_AT_RESET);
            // After a short on the output, only a loss of power or of EN lets the chip start again.
            if (watch.status().overcurrent() && pin.cycle()) {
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
        Verdict verdict = watch.checkControl();
        writer.forget();
        return verdict == Verdict.INTACT ? Verdict.DRIFTED : verdict;
    }
}
