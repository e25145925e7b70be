package io.backlight.driver.isl976xx.internal.config;

import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Generation;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway drives on the chip's EN/PWM pin, and where it reads the fault flag. Null where it does not.
 *
 * @param dutyPercent the fixed duty in DPST mode
 */
public record PinSettings(
        @Nullable String enableGpio,
        @Nullable String enablePwm,
        double pwmHz,
        double dutyPercent,
        @Nullable String faultGpio) {
    private static final String GPIO = "enable.gpio";
    private static final String PWM = "enable.pwm";
    private static final String RATE = "enable.pwm.hz";
    private static final String DUTY = "enable.duty.percent";
    private static final String FAULT = "fault.gpio";

    /** In DPST mode the ISL97635 filters its input to a voltage, which takes a slow generator and a faster input. */
    private static final double DPST_MIN_INTERNAL_HZ = 100;

    private static final double DPST_MAX_INTERNAL_HZ = 2000;
    private static final double DPST_INPUT_FACTOR = 5;

    static PinSettings read(Part part, DutyMode mode, BoardValues board, Settings settings) {
        refuseMisplaced(mode, settings);
        Generation generation = part.generation;
        double minHz = generation.limits.minPwmHz();
        if (mode == DutyMode.DPST && generation == Generation.ISL9763X) {
            double internalHz = board.internalPwmHz().orElse(DPST_MIN_INTERNAL_HZ);
            if (internalHz < DPST_MIN_INTERNAL_HZ || internalHz > DPST_MAX_INTERNAL_HZ) {
                settings.refuseValue("fpwm.nf", "2.7 to 54 in DPST mode, for a rate of 100 Hz to 2 kHz");
            }
            minHz = Math.ceil(DPST_INPUT_FACTOR * Math.min(internalHz, DPST_MAX_INTERNAL_HZ));
        }
        boolean driven = settings.has(PWM);
        double hz = driven ? settings.decimal(RATE, minHz, generation.limits.maxPwmHz()) : minHz;
        double duty = 100;
        if (settings.has(DUTY)) {
            double least = 100 * generation.minDuty(hz);
            double most = 100 * generation.maxDuty();
            duty = settings.number(
                            DUTY,
                            Rounding.text(least) + " to " + Rounding.text(most) + ", or 100",
                            value -> value == 100 || (value >= least && value <= most))
                    .orElse(100);
        }
        return new PinSettings(
                settings.optionalText(GPIO).orElse(null),
                settings.optionalText(PWM).orElse(null),
                hz,
                duty,
                settings.optionalText(FAULT).orElse(null));
    }

    private static void refuseMisplaced(DutyMode mode, Settings settings) {
        boolean pulsed = mode != DutyMode.SMBUS && mode != DutyMode.ANALOG;
        if (settings.has(GPIO) && (settings.has(PWM) || mode == DutyMode.PINS)) {
            settings.refuse(GPIO, "names the chip's one EN/PWM pin, which enable.pwm drives here; remove it");
        }
        if (settings.has(PWM) && !pulsed) {
            settings.refuse(
                    PWM,
                    "needs mode external, dpst or pins; in this mode the pin is held high, by enable.gpio or by the board");
        }
        if (mode == DutyMode.PINS && !settings.has(PWM)) {
            settings.refuse(PWM, "is missing; mode pins dims through a PWM output such as pwmchip0:0");
        }
        if (settings.has(RATE) && !settings.has(PWM)) {
            settings.refuse(RATE, "needs enable.pwm, the output whose rate it is");
        }
        if (settings.has(DUTY) && (mode != DutyMode.DPST || !settings.has(PWM))) {
            settings.refuse(DUTY, "needs mode = dpst and enable.pwm; in other modes brightness sets the duty");
        }
        if (settings.has(FAULT) && mode != DutyMode.PINS) {
            settings.refuse(FAULT, "needs mode = pins; with a bus, the flag's pin is the data line");
        }
    }

    /** The pins in use, by configuration key. */
    Map<String, String> names() {
        Map<String, String> names = new TreeMap<>();
        names.put(GPIO, enableGpio);
        names.put(PWM, enablePwm);
        names.put(FAULT, faultGpio);
        names.values().removeIf(Objects::isNull);
        return names;
    }
}
