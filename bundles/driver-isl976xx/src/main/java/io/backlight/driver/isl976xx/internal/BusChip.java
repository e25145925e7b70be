package io.backlight.driver.isl976xx.internal;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A chip on a bus: the sequences that take it over, switch it and notice what happened to it. */
final class BusChip implements Chip {
    /** Switching off clears the latch. That proves nothing about what set it. */
    private static final Reading DARK = new Reading.Answered(
            new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, Sign.ABSENT, false), false);

    private final Plan plan;
    private final Wiring wiring;
    private final Link link;
    private final Shadow shadow;
    private final EnablePin pin;
    private final Settling settling;
    private final Diagnosis diagnosis;
    private final Writer writer;

    /** The control register as last written or read. */
    private int control = Register.CONTROL_AT_RESET;

    private Output shown = new Output(false, ChipSpec.FULL, ChipSpec.FULL, Channels.NONE);
    private Status status = new Status(0);

    /** False from the start of each operation until its end, so that it stays false if the operation fails. */
    private boolean trusted;

    BusChip(Plan plan, Wiring wiring) {
        this.plan = plan;
        this.wiring = wiring;
        link = new Link(plan, wiring);
        shadow = new Shadow(link);
        pin = new EnablePin(plan, wiring);
        settling = new Settling(wiring.lane());
        diagnosis = new Diagnosis(link, settling, plan.ganged() > 1);
        writer = new Writer(plan, link, shadow, pin, settling);
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        pin.wake();
        link.identify();
        writer.forget();
        control = link.read(Register.CONTROL);
        shown = new Output(isLit(), writer.adoptPwm(), shadow.adopt(Register.DC), remembered);
        settling.started(shown.pwm());
        boolean untuned = false;
        if (isLit()) {
            boolean strays = adoptChannels(remembered);
            untuned = adoptTuning() || strays;
            if (control != plan.mode().control()) {
                // Lit in another mode: its levels cannot be watched, and changing the mode would blink.
                writer.forget();
                untuned = false;
            }
        }
        trusted = true;
        return new Found(shown, control == Register.CONTROL_AT_RESET, untuned);
    }

    /** Returns whether a channel is enabled that is not wired. */
    private boolean adoptChannels(Channels remembered) throws ChipException {
        status = new Status(link.read(Register.STATUS));
        Channels running = new Channels(link.read(Register.CHANNELS));
        boolean complete = status.allRunning() && !running.isEmpty() && plan.ganged() == 1;
        Channels enabled = (complete ? running : running.union(remembered)).intersect(plan.wired());
        shown = new Output(true, shown.pwm(), shown.dc(), enabled.isEmpty() ? remembered : enabled);
        boolean strayFailed =
                status.channelOut() && shown.channels().without(running).isEmpty();
        if (strayFailed) {
            diagnosis.blameStrayChannels();
        }
        if (strayFailed || !running.without(plan.wired()).isEmpty()) {
            return true;
        }
        shadow.note(Register.CHANNELS, shown.channels().mask());
        return false;
    }

    /** Returns whether the chip differs from what the user chose, or from the wave that the pin is to carry. */
    private boolean adoptTuning() throws ChipException {
        boolean differs = false;
        for (Map.Entry<Register, Integer> wanted : plan.tuning().registers().entrySet()) {
            if (link.holds(wanted.getKey(), wanted.getValue())) {
                shadow.note(wanted.getKey(), wanted.getValue());
            } else {
                differs = true;
            }
        }
        return (differs && plan.tuning().chosen()) || !pin.isDriving(shown.pwm());
    }

    @Override
    public void apply(Output target) throws ChipException {
        begin();
        boolean staysLit = target.on() && control == plan.mode().control();
        if (isLit() && (!staysLit || !target.isShining() || !target.channels().equals(shown.channels()))) {
            look(true);
        } else if (isLit() && target.equals(shown) && checkControl() == Verdict.INTACT && !writer.matchesChip()) {
            // Nothing is to change, yet "done" must still mean that the chip holds it.
            writer.forget();
        }
        if (target.on() && control == plan.mode().control()) {
            writer.adjust(shown, target);
            if (target.isShining() && !shown.isShining()) {
                settling.started(target.pwm());
            }
        } else {
            restart(target);
        }
        shown = target;
        trusted = true;
    }

    /** Reset values are full brightness on every channel, so the light is the first thing off and the last thing on. */
    private void restart(Output target) throws ChipException {
        if (!isLit()) {
            link.identify();
            checkControl();
            writer.forget();
        }
        // A chip at reset is left so, as its DPST mode takes a duty. In a gang it may be the only one that is dark.
        if (!target.on() || control == Register.CONTROL_OFF) {
            switchOff(Register.CONTROL_OFF);
        } else if (control != Register.CONTROL_AT_RESET) {
            switchOff(Register.CONTROL_AT_RESET);
        }
        writer.prepare(target);
        if (target.on()) {
            writeControl(plan.mode().control());
            settling.started(target.pwm());
            wiring.report(new Reading.Started());
            wiring.report(new Reading.Answered(Health.UNKNOWN, true));
        }
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        Verdict verdict = begin();
        if (verdict == Verdict.INTACT && full) {
            link.identify();
        }
        if (verdict == Verdict.INTACT) {
            verdict = isLit() ? look(false) : checkControl();
        }
        if (verdict == Verdict.INTACT && full) {
            verdict = checkRegisters();
        }
        if (!isLit()) {
            wiring.report(DARK);
        }
        trusted = true;
        return verdict;
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) throws ChipException {
        begin();
        if (isLit() && look(true) == Verdict.INTACT) {
            Channels out = shown.channels().without(new Channels(link.read(Register.CHANNELS)));
            // 0x09 is fresher than the caller's list, but of a chip that is not running it would name them all.
            boolean telling = status.channelOut() && !status.shutDown() && settling.isRunning();
            Channels kept = shown.channels().without(wholeStrings.apply(telling ? out : failed.intersect(out)));
            writer.switchChannels(shown, kept);
            writer.switchChannels(shown, shown.channels());
        }
        trusted = true;
    }

    @Override
    public void clear() throws ChipException {
        begin();
        if (isLit()) {
            look(true);
            switchOff(Register.CONTROL_AT_RESET);
            // After a short on the output, only a loss of power or of EN lets the chip start again.
            if (status.overcurrent() && pin.cycle()) {
                control = Register.CONTROL_AT_RESET;
                writer.forget();
            }
        }
        trusted = true;
    }

    @Override
    public List<String> dump() throws ChipException {
        return RegisterDump.read(plan.part(), link);
    }

    /** After a failure, finds out who is there now and what became of the chip. */
    private Verdict begin() throws ChipException {
        if (trusted) {
            trusted = false;
            return Verdict.INTACT;
        }
        pin.wake();
        link.identify();
        Verdict verdict = checkControl();
        writer.forget();
        return verdict == Verdict.INTACT ? Verdict.DRIFTED : verdict;
    }

    /** Reads and reports the health of a chip that should be lit: one transfer, if it is well. */
    private Verdict look(boolean lastLook) throws ChipException {
        Status now = new Status(link.read(Register.STATUS));
        if (now.latched() && !now.equals(status)) {
            // Another device's register 0x02 must not pass for faults.
            link.identify();
        }
        status = now;
        Verdict verdict = now.lit() ? Verdict.INTACT : checkControl();
        if (isLit()) {
            wiring.report(new Reading.Answered(diagnosis.judge(now, shown, lastLook), true));
        }
        return verdict;
    }

    private Verdict checkControl() throws ChipException {
        int found = link.read(Register.CONTROL);
        if (found == control) {
            return Verdict.INTACT;
        }
        link.identify();
        control = found;
        shown = shown.switched(isLit());
        settling.started(shown.pwm());
        writer.forget();
        if (found != Register.CONTROL_AT_RESET) {
            return Verdict.DRIFTED;
        }
        wiring.report(new Reading.Reset());
        return Verdict.RESET;
    }

    private Verdict checkRegisters() throws ChipException {
        Verdict verdict = isLit() ? checkControl() : Verdict.INTACT;
        if (verdict == Verdict.INTACT && !(writer.matchesChip() && channelsMatch())) {
            writer.forget();
            return Verdict.DRIFTED;
        }
        return verdict;
    }

    private boolean channelsMatch() throws ChipException {
        if (!shown.isShining()
                || !settling.channelsProven()
                || !shadow.holds(Register.CHANNELS, shown.channels().mask())) {
            return true;
        }
        Channels running = new Channels(link.read(Register.CHANNELS));
        int missing = shown.channels().without(running).count();
        boolean explained = plan.ganged() > 1
                || !status.lit()
                || status.shutDown()
                || status.channelsOut()
                || missing <= (status.channelOut() ? 1 : 0);
        return explained && running.without(shown.channels()).isEmpty();
    }

    /** Only a chip that is to stay off gets {@code CONTROL_OFF}: a gateway that starts and finds that leaves it dark. */
    private void switchOff(int value) throws ChipException {
        if (value == Register.CONTROL_AT_RESET) {
            // Before the write, or one that fails half way would later pass for a reset.
            control = value;
        }
        writeControl(value);
        shown = shown.switched(false);
        wiring.report(DARK);
    }

    private void writeControl(int value) throws ChipException {
        link.set(Register.CONTROL, value);
        control = value;
    }

    private boolean isLit() {
        return (control & Register.CONTROL_ON) != 0;
    }
}
