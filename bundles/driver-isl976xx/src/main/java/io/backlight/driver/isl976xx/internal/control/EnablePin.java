package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Wiring;
import io.backlight.driver.isl976xx.internal.config.ChipSettings;
import io.backlight.driver.isl976xx.internal.part.Generation;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The chip's EN/PWM pin, where the gateway drives it. Where it does not, nothing here does anything. */
public final class EnablePin {
    /** The ISL97673 and 74 want a first pulse of 4 ms, which also covers every part's wait until its bus works. */
    private static final long WAKE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** A low of 28 ms may reset a chip, and one of 30.5 ms typically does. */
    private static final long RESET_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

    /** The high time of an enable pulse within a running wave. */
    private static final long PULSE_NANOS = TimeUnit.MICROSECONDS.toNanos(4500);

    /** An output may take a period before its duty, so all of the period must be too short for a reset. */
    private static final long PULSE_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(27);

    private final ChipSettings plan;
    private final Wiring wiring;
    private final long periodNanos;
    private boolean raised;

    public EnablePin(ChipSettings plan, Wiring wiring) {
        this.plan = plan;
        this.wiring = wiring;
        this.periodNanos = Math.round(1e9 / plan.pins().pwmHz());
    }

    /** Makes sure that the chip is enabled. A wave that is already running is left as it is. */
    void wake() throws ChipException {
        String gpio = plan.pins().enableGpio();
        if (gpio != null) {
            setLine(gpio, true);
            if (!raised) {
                wiring.lane().pause(WAKE_NANOS);
                raised = true;
            }
        } else if (plan.pins().enablePwm() != null && wave().highNanos() == 0) {
            put(1);
            wiring.lane().pause(WAKE_NANOS);
        }
    }

    /**
     * Gives the enable pulse that an ISL97673 or 74 wants after every power-up, and that a fast wave never gives. The
     * chip may be lit after all, so the wave is slowed for one period and keeps its duty.
     *
     * @param mayBrighten whether a duty too low for that may rise to 17 % for that period
     * @return whether it gave one
     */
    boolean pulse(boolean mayBrighten) throws ChipException {
        if (plan.pins().enablePwm() == null || plan.part().generation != Generation.ISL9767X) {
            return false;
        }
        Wave wave = wave();
        if (wave.highNanos() == 0 || wave.highNanos() == wave.periodNanos() || wave.highNanos() >= PULSE_NANOS) {
            return false;
        }
        long periods = (PULSE_NANOS + wave.highNanos() - 1) / wave.highNanos();
        Wave slow = new Wave(periods * wave.periodNanos(), periods * wave.highNanos());
        if (slow.periodNanos() > PULSE_PERIOD_NANOS) {
            long high = PULSE_PERIOD_NANOS * wave.highNanos() / wave.periodNanos();
            if (high < PULSE_NANOS && !mayBrighten) {
                return false;
            }
            slow = new Wave(PULSE_PERIOD_NANOS, Math.max(high, PULSE_NANOS));
        }
        put(slow);
        // A controller may take up a new wave only when the period in hand has ended.
        wiring.lane().pause(wave.periodNanos() + slow.periodNanos());
        put(wave);
        return true;
    }

    /** Resets the chip by holding the pin low, and enables it again. Returns false where the pin is not ours. */
    boolean cycle() throws ChipException {
        String gpio = plan.pins().enableGpio();
        if (gpio != null) {
            setLine(gpio, false);
            raised = false;
        } else if (plan.pins().enablePwm() != null) {
            put(0);
        } else {
            return false;
        }
        wiring.lane().pause(RESET_NANOS);
        wake();
        return true;
    }

    /** Puts out the duty that goes with this level: the level itself, or the fixed duty of DPST mode. */
    void drive(int pwm) throws ChipException {
        if (plan.pins().enablePwm() != null) {
            put(dutyFor(pwm));
        }
    }

    boolean isDriving(int pwm) throws ChipException {
        return plan.pins().enablePwm() == null || wave().equals(waveOf(dutyFor(pwm)));
    }

    /** The duty being put out, in 255ths; above 0 for any wave at all. */
    int level() throws ChipException {
        Wave wave = wave();
        return wave.highNanos() == 0
                ? 0
                : (int) Math.max(1, Math.round((double) ChipSpec.FULL * wave.highNanos() / wave.periodNanos()));
    }

    Wave wave() throws ChipException {
        try {
            return output().read();
        } catch (BusException e) {
            throw failure(e);
        }
    }

    static ChipException failure(BusException e) {
        return ChipException.unreachable(String.valueOf(e.getMessage()));
    }

    private double dutyFor(int pwm) {
        if (!plan.dimsByPin()) {
            return plan.pins().dutyPercent() / 100;
        }
        return pwm == ChipSpec.FULL
                ? 1
                : Math.min((double) pwm / ChipSpec.FULL, plan.part().generation.maxDuty());
    }

    private Wave waveOf(double duty) {
        return new Wave(periodNanos, Math.round(periodNanos * duty));
    }

    private void put(double duty) throws ChipException {
        put(waveOf(duty));
    }

    private void put(Wave wanted) throws ChipException {
        try {
            output().write(wanted);
        } catch (BusException e) {
            throw failure(e);
        }
        Wave found = wave();
        if (found.highNanos() != wanted.highNanos()) {
            throw ChipException.unreachable("PWM output " + plan.pins().enablePwm() + " is high for "
                    + found.highNanos() + " ns after being set to " + wanted.highNanos()
                    + " ns; check that nothing else drives it");
        }
    }

    private void setLine(String gpio, boolean high) throws ChipException {
        try {
            wiring.pins().output(gpio).set(high);
        } catch (BusException e) {
            raised = false;
            throw failure(e);
        }
    }

    private Pins.Pwm output() throws BusException {
        return wiring.pins().pwm(Objects.requireNonNull(plan.pins().enablePwm()));
    }
}
