package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** An ISL97673 strapped to work with no bus: a PWM output dims it, and its flag pin goes low on any fault. */
public final class StrappedChip implements Chip {
    private static final long PULSE_GAP_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ChipSettings plan;
    private final Wiring wiring;
    private final EnablePin pin;
    private final SettlingTimes settling;

    /** The duty being put out; 0 is off, since the chip then shuts down. */
    private int level;

    private long pulsedAt;

    public StrappedChip(ChipSettings plan, Wiring wiring) {
        this.plan = plan;
        this.wiring = wiring;
        pin = new EnablePin(plan, wiring);
        settling = new SettlingTimes(wiring.lane());
        pulsedAt = wiring.lane().nanoTime() - PULSE_GAP_NANOS;
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        level = pin.level();
        settling.started(level);
        boolean lit = level > 0;
        Output found = new Output(lit, lit ? level : ChipSpec.FULL, ChipSpec.FULL, plan.wired());
        return new Found(found, pin.wave().periodNanos() == 0, lit && !pin.isDriving(level));
    }

    /** Nothing shows that this chip has lost power, so a command brings the enable pulse where that adds no light. */
    @Override
    public void apply(Output target) throws ChipException {
        boolean due = target.on() && level > 0 && wiring.lane().nanoTime() - pulsedAt >= PULSE_GAP_NANOS;
        boolean pulsed = due && pin.pulse(false);
        step(target);
        if (pulsed || (due && pin.pulse(false))) {
            pulsedAt = wiring.lane().nanoTime();
        }
    }

    @Override
    public void step(Output target) throws ChipException {
        boolean starting = target.on() && pin.level() == 0;
        if (starting) {
            pin.wake();
        } else if (!target.on()) {
            reportFlag();
        }
        int wanted = target.on() ? target.pwm() : 0;
        pin.drive(wanted);
        level = wanted;
        if (starting) {
            settling.started(level);
            wiring.report(new Reading.Started());
        }
        wiring.report(new Reading.Answered(Health.UNKNOWN, target.on()));
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        reportFlag();
        return !full || pin.level() == level ? Verdict.INTACT : Verdict.DRIFTED;
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) {
        throw new UnsupportedOperationException("a chip with no bus cannot retry a channel");
    }

    @Override
    public void clear() {
        throw new UnsupportedOperationException("a chip with no bus has no latch to clear");
    }

    @Override
    public List<String> dump() throws ChipException {
        Pins.Wave wave = pin.wave();
        return List.of(
                "no registers in mode pins",
                "EN/PWM  high for " + wave.highNanos() + " ns of " + wave.periodNanos() + " ns");
    }

    private void reportFlag() throws ChipException {
        String flag = plan.pins().faultGpio();
        Sign sign = Sign.UNKNOWN;
        long lookedAt = settling.now();
        if (flag != null && level > 0 && settling.mayBeRunning(lookedAt)) {
            try {
                sign = settling.sign(!wiring.pins().input(flag).isHigh(), true, lookedAt);
            } catch (BusException e) {
                throw EnablePin.failure(e);
            }
        }
        wiring.report(new Reading.Answered(
                new Health(Channels.NONE, Channels.NONE, Sign.UNKNOWN, Sign.UNKNOWN, sign, false), level > 0));
    }
}
