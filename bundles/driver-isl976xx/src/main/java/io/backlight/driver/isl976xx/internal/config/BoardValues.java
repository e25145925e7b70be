package io.backlight.driver.isl976xx.internal.config;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.part.ConfigBits;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Generation;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The parts around the chip, as far as the user has named them, checked against the datasheet's limits.
 *
 * @param maxDc the highest DC level that keeps within the current limit
 * @param internalPwmHz the rate of the chip's own PWM generator, as set by the part on the FPWM pin
 */
record BoardValues(OptionalDouble rsetOhms, int maxDc, OptionalDouble internalPwmHz, Map<String, Object> details) {
    private static final double OVP_REFERENCE_VOLTS = 1.21;
    private static final double ANALOG_FULL_DUTY_VOLTS = 0.21;
    private static final double FPWM_NANOFARAD_HZ = 5400;
    private static final double FPWM_OHM_HZ = 6.66e7;
    private static final double MAX_OHMS = 100e6;

    static BoardValues read(Part part, DutyMode mode, ConfigBits config, Settings settings) {
        Map<String, Object> details = new TreeMap<>();
        OptionalDouble rset = readRset(part, settings);
        int maxDc = readLimit(part, rset, settings, details);
        rset.ifPresent(ohms -> {
            details.put("rset.ohms", ohms);
            details.put("current.full.ma", Rounding.round(milliamps(part, ohms, maxDc)));
        });
        OptionalDouble pwmHz = readInternalPwm(part, config, settings);
        pwmHz.ifPresent(hz -> details.put("pwm.hz", Rounding.round(hz)));
        readVoltages(part, config, settings, details);
        settings.optionalDecimal("analog.volts", 0, 5).ifPresent(volts -> {
            if (mode != DutyMode.ANALOG) {
                settings.refuse("analog.volts", "has an effect only with mode = analog");
            }
            details.put(
                    "analog.percent",
                    Rounding.round(100 * Math.max(0, Math.min(1, 1 - (volts - ANALOG_FULL_DUTY_VOLTS)))));
        });
        return new BoardValues(rset, maxDc, pwmHz, details);
    }

    static double milliamps(Part part, double rsetOhms, int dc) {
        return 1000 * part.generation.voltsPerDcStep * dc / rsetOhms;
    }

    private static OptionalDouble readRset(Part part, Settings settings) {
        if (!settings.has("rset.ohms")) {
            return OptionalDouble.empty();
        }
        double most = part.generation.limits.milliamps();
        double least = Math.ceil(1000 * part.fullScaleVolts / most);
        String legal = Text.number(least) + " to 1M, as a channel of the " + part + " carries at most "
                + Text.number(most) + " mA";
        return settings.number("rset.ohms", legal, ohms -> ohms >= least && ohms <= 1e6);
    }

    /** A datasheet's two current formulas differ by up to 2 %. A ceiling has to hold by the higher one. */
    private static int readLimit(Part part, OptionalDouble rset, Settings settings, Map<String, Object> details) {
        String key = "current.limit.ma";
        if (!settings.has(key)) {
            return ChipSpec.FULL;
        }
        if (!settings.has("rset.ohms")) {
            settings.refuse(key, "needs rset.ohms, since the chip cannot measure its current");
        }
        if (rset.isEmpty()) {
            return ChipSpec.FULL;
        }
        double step = 1000
                * Math.max(part.generation.voltsPerDcStep, part.fullScaleVolts / ChipSpec.FULL)
                / rset.getAsDouble();
        double limit = settings.decimal(key, Math.ceil(step * 100) / 100, 1000);
        details.put(key, limit);
        return (int) Math.max(1, Math.min(ChipSpec.FULL, Math.floor(limit / step)));
    }

    private static OptionalDouble readInternalPwm(Part part, ConfigBits config, Settings settings) {
        boolean capacitor = part.offers(settings, other -> other.generation == Generation.ISL9763X, "fpwm.nf");
        part.offers(settings, other -> other.generation == Generation.ISL9767X, "fpwm.ohms");
        String key = capacitor ? "fpwm.nf" : "fpwm.ohms";
        if (!settings.has(key)) {
            return OptionalDouble.empty();
        }
        if (part.has(Register.PLL) && !config.pllOff()) {
            settings.refuse(key, "sets the rate of the " + part + " only with pll = off");
        }
        double product = capacitor ? FPWM_NANOFARAD_HZ : FPWM_OHM_HZ;
        int maxHz = part.generation.limits.maxPwmHz();
        String legal =
                "at least " + Rounding.text(product / maxHz) + ", as the " + part + " dims at " + maxHz + " Hz at most";
        return settings.number(key, legal, value -> value >= product / maxHz).stream()
                .map(value -> product / value)
                .findFirst();
    }

    private static void readVoltages(Part part, ConfigBits config, Settings settings, Map<String, Object> details) {
        Generation.Limits limits = part.generation.limits;
        OptionalDouble input = settings.optionalDecimal("input.volts", limits.minInputVolts(), limits.maxInputVolts());
        OptionalDouble string = settings.optionalDecimal("string.volts", limits.minInputVolts(), limits.outputVolts());
        if (input.isPresent() && string.isPresent()) {
            double reach = input.getAsDouble() / (1 - part.generation.maxBoostDuty(config.switchingKhz()));
            if (string.getAsDouble() <= input.getAsDouble() || string.getAsDouble() > reach) {
                settings.refuseValue(
                        "string.volts",
                        "above input.volts and at most " + Rounding.text(Math.min(reach, limits.outputVolts()))
                                + ", which is what the boost converter reaches from it at " + config.switchingKhz()
                                + " kHz");
            }
            details.put("boost.duty.percent", Rounding.round(100 * (1 - input.getAsDouble() / string.getAsDouble())));
        }
        if (!settings.has("ovp.upper.ohms") && !settings.has("ovp.lower.ohms")) {
            return;
        }
        double upper = settings.decimal("ovp.upper.ohms", 1, MAX_OHMS);
        double lower = settings.decimal("ovp.lower.ohms", 1, MAX_OHMS);
        double ovp = OVP_REFERENCE_VOLTS * (upper + lower) / lower;
        double floor = string.orElse(input.orElse(limits.minInputVolts()));
        boolean readable = !settings.isRefused("ovp.upper.ohms") && !settings.isRefused("ovp.lower.ohms");
        if (readable && (ovp > limits.outputVolts() || ovp <= floor)) {
            settings.refuse(
                    "ovp.upper.ohms",
                    "with ovp.lower.ohms it trips at " + Rounding.text(ovp) + " V; that must be above "
                            + Text.number(floor) + " V and at most the " + part + "'s "
                            + Text.number(limits.outputVolts()) + " V");
        }
        details.put("ovp.volts", Rounding.round(ovp));
    }
}
