package io.backlight.driver.isl976xx.internal.config;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.part.ConfigBits;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Generation;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.PllBits;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * The registers that configuration fixes: 0x08, 0x0A and 0x0B.
 *
 * @param registers a value for each of them that the part has
 * @param chosen whether the user set any; if not, all are at their reset values
 */
public record Tuning(ConfigBits config, Map<Register, Integer> registers, boolean chosen, Map<String, Object> details) {
    public static final int EQUAL_PHASE = 0x80;
    public static final int MAX_PHASE_STEP = 0x7F;

    static final List<String> KEYS = List.of(
            "switching.khz",
            "short.threshold.volts",
            "slew.percent",
            "pwm.to.dc",
            "direct.pwm",
            "phase",
            "pll",
            "vsync.hz",
            "pwm.hz");

    public static Tuning read(Part part, DutyMode mode, Channels wired, Settings settings) {
        ConfigBits config = readConfig(part, mode, settings);
        Map<String, Object> details = new TreeMap<>(config.describe(part));
        Map<Register, Integer> registers = new EnumMap<>(Register.class);
        registers.put(Register.CONFIG, config.encode(part));
        if (part.offers(settings, other -> other.has(Register.PHASE), "phase")) {
            registers.put(Register.PHASE, readPhase(wired.count(), settings, details));
        }
        if (part.has(Register.PLL)) {
            registers.put(
                    Register.PLL, readPll(config.pllOff(), settings, details).bits());
        }
        return new Tuning(config, registers, KEYS.stream().anyMatch(settings::has), details);
    }

    private static ConfigBits readConfig(Part part, DutyMode mode, Settings settings) {
        ConfigBits reset = ConfigBits.decode(part, part.generation.configAtReset);
        boolean newer = part.offers(
                settings, other -> other.generation == Generation.ISL9767X, "slew.percent", "pwm.to.dc", "direct.pwm");
        boolean hasPll = part.offers(settings, other -> other.has(Register.PLL), "pll", "vsync.hz", "pwm.hz");
        boolean pwmToDc = newer && settings.has("pwm.to.dc") && settings.flag("pwm.to.dc");
        boolean directPwm = newer && settings.has("direct.pwm") && settings.flag("direct.pwm");
        if (directPwm && pwmToDc) {
            settings.refuse("direct.pwm", "contradicts pwm.to.dc, which does away with PWM; keep one of the two");
        } else if (directPwm && mode != DutyMode.EXTERNAL) {
            settings.refuse("direct.pwm", "makes the LEDs follow the EN/PWM pin, so it needs mode = external");
        }
        return new ConfigBits(
                choice(settings, "switching.khz", reset.switchingKhz(), List.of(600, 1200)),
                readShortThreshold(part, settings).orElse(reset.shortThresholdVolts()),
                choice(settings, "slew.percent", reset.slewPercent(), List.of(25, 50, 75, 100)),
                pwmToDc,
                directPwm,
                hasPll && (settings.is("vsync.hz", "off") || (settings.has("pll") && !settings.flag("pll"))));
    }

    private static int choice(Settings settings, String key, int fallback, List<Integer> legal) {
        if (!settings.has(key)) {
            return fallback;
        }
        String words = "one of " + legal.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return (int) settings.number(key, words, value -> value == (int) value && legal.contains((int) value))
                .orElse(fallback);
    }

    private static OptionalDouble readShortThreshold(Part part, Settings settings) {
        String key = "short.threshold.volts";
        if (!settings.has(key)) {
            return OptionalDouble.empty();
        }
        if (settings.is(key, "off")) {
            return OptionalDouble.of(0);
        }
        List<Double> legal = part.generation.shortThresholdVolts().stream()
                .filter(volts -> volts > 0)
                .toList();
        String words = legal.stream().map(Text::number).collect(Collectors.joining(", ")) + " or off on the " + part;
        // The datasheets print the highest threshold both as 5.85 V and as 5.8 V.
        DoubleUnaryOperator meant = volts -> volts == 5.8 ? 5.85 : volts;
        return settings.number(key, words, volts -> legal.contains(meant.applyAsDouble(volts))).stream()
                .map(meant)
                .findFirst();
    }

    /** The step is checked against all wired channels, so that no later choice of channels can make it illegal. */
    private static int readPhase(int channels, Settings settings, Map<String, Object> details) {
        if (!settings.has("phase") || settings.is("phase", "off")) {
            details.put("phase", "off");
            return 0;
        }
        boolean equal = settings.is("phase", "equal");
        int most = Math.min(MAX_PHASE_STEP, ChipSpec.FULL / Math.max(1, channels - 1));
        String legal = "off, equal, or a step from 0 to " + most + ", so that " + channels
                + " wired channels fit in one period";
        int step = equal
                ? ChipSpec.FULL / channels
                : (int) settings.number("phase", legal, value -> value >= 0 && value <= most && value == (int) value)
                        .orElse(0);
        details.put("phase", equal ? "equal" : (Object) step);
        details.put("phase.step", step);
        details.put("phase.last.step", ChipSpec.FULL - (channels - 1) * step);
        return equal ? EQUAL_PHASE : step;
    }

    private static PllBits readPll(boolean off, Settings settings, Map<String, Object> details) {
        boolean hasVsync = settings.has("vsync.hz") && !settings.is("vsync.hz", "off");
        if (off && hasVsync) {
            settings.refuse("vsync.hz", "has no effect with the PLL off; remove it, or set pll = on");
        }
        if (settings.has("pwm.hz") && (off || !hasVsync)) {
            settings.refuse("pwm.hz", "is reached by the PLL from the frame rate; give vsync.hz and leave the PLL on");
        }
        OptionalDouble given = hasVsync ? settings.optionalDecimal("vsync.hz", 10, 150) : OptionalDouble.empty();
        if (given.isEmpty()) {
            return PllBits.AT_RESET;
        }
        double vsyncHz = given.getAsDouble();
        PllBits pll = PllBits.of(vsyncHz, PllBits.AT_RESET.divider());
        if (settings.has("pwm.hz")) {
            String legal = Rounding.text(PllBits.of(vsyncHz, 0).pwmHz(vsyncHz)) + " to "
                    + Rounding.text(PllBits.of(vsyncHz, PllBits.MAX_DIVIDER).pwmHz(vsyncHz)) + " with this vsync.hz";
            double wanted = settings.number(
                            "pwm.hz", legal, hz -> PllBits.nearest(vsyncHz, hz).isPresent())
                    .orElse(0);
            pll = PllBits.nearest(vsyncHz, wanted).orElse(pll);
        }
        details.put("vsync.hz", vsyncHz);
        details.put("pwm.hz", Rounding.round(pll.pwmHz(vsyncHz)));
        return pll;
    }
}
