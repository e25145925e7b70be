package io.backlight.driver.isl976xx.internal.config;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.ChipSpec.Range;
import io.backlight.api.config.Settings;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One chip as configured.
 *
 * @param ganged how many chips answer together at the address
 */
public record ChipSettings(
        Part part,
        DutyMode mode,
        int address,
        Channels wired,
        int ganged,
        Tuning tuning,
        BoardValues board,
        PinSettings pins) {
    private static final int FAMILY_ADDRESS = 0x2C;
    private static final int MAX_GANGED = 16;

    public static ChipSettings read(Part part, Settings settings) {
        DutyMode mode = settings.keyword("mode", DutyMode.class);
        if (!part.has(mode)) {
            settings.refuseValue(
                    "mode",
                    "one of "
                            + Arrays.stream(DutyMode.values())
                                    .filter(part::has)
                                    .map(Text::keyword)
                                    .collect(Collectors.joining(", "))
                            + " on the " + part);
        }
        if (mode == DutyMode.PINS) {
            Stream.concat(Tuning.KEYS.stream(), Stream.of("address", "current.limit.ma"))
                    .filter(settings::has)
                    .forEach(key -> settings.refuse(
                            key, "needs a bus; in mode pins the straps and resistors decide, so remove it"));
        }
        Channels wired = readWired(part, settings);
        Tuning tuning = Tuning.read(part, mode, wired, settings);
        BoardValues board = BoardValues.read(part, mode, tuning.config(), settings);
        return new ChipSettings(
                part,
                mode,
                readAddress(settings),
                wired,
                settings.integer("ganged", 1, MAX_GANGED),
                tuning,
                board,
                PinSettings.read(part, mode, board, settings));
    }

    /** The datasheets print the address with its direction bit, as 0x58 and 0x59. Others serve behind a translator. */
    private static int readAddress(Settings settings) {
        if (settings.is("address", "58")) {
            settings.refuse(
                    "address",
                    "'58' is ambiguous; write 0x58 or 0x2C for the chip's own address, or 0x3A for decimal 58");
        }
        int typed = (int) settings.number(
                        "address",
                        "0x2C (the datasheets' 0x58), or another 7-bit address from 0x08 to 0x77",
                        value -> value >= 0x08 && value <= 0x77 && value == (int) value)
                .orElse(FAMILY_ADDRESS);
        return typed >> 1 == FAMILY_ADDRESS ? FAMILY_ADDRESS : typed;
    }

    private static Channels readWired(Part part, Settings settings) {
        Channels all = Channels.first(part.channelCount);
        if (settings.is("channels", "all")) {
            return all;
        }
        Optional<Channels> wired = Channels.parse(settings.text("channels"))
                .filter(given -> given.without(all).isEmpty());
        if (wired.isEmpty()) {
            settings.refuseValue(
                    "channels",
                    "all, or a list such as 0-3 or 0,1,4 of the " + part + "'s channels 0 to "
                            + (part.channelCount - 1));
        }
        return wired.orElse(all);
    }

    /** Whether brightness sets the duty on the EN/PWM pin. */
    public boolean dimsByPin() {
        return !mode.hasDutyRegister() && pins.enablePwm() != null;
    }

    public ChipSpec spec() {
        Map<String, Object> details = new TreeMap<>(board.details());
        details.put("mode", Text.keyword(mode));
        details.put("ganged", ganged);
        if (pins.enablePwm() != null) {
            details.put("enable.pwm.hz", pins.pwmHz());
            if (mode == DutyMode.DPST) {
                details.put("enable.duty.percent", pins.dutyPercent());
            }
        }
        if (mode == DutyMode.PINS) {
            return new ChipSpec(
                    part.name(), null, part.channelCount, wired, pwmRange(), Range.FIXED, pins.names(), details);
        }
        details.putAll(tuning.details());
        // A gang's channels are read at every poll. A full check adds the ID, control, levels, channels and tuning.
        ChipSpec.BusUse bus = new ChipSpec.BusUse(
                address,
                part.generation.maxClockKhz,
                ganged > 1 ? 2 : 1,
                5 + tuning.registers().size());
        return new ChipSpec(
                part.name(),
                bus,
                part.channelCount,
                wired,
                pwmRange(),
                new Range(0, board.maxDc()),
                pins.names(),
                details);
    }

    private Range pwmRange() {
        if (mode.hasDutyRegister()) {
            return new Range(0, ChipSpec.FULL);
        }
        return dimsByPin()
                ? new Range((int) Math.ceil(ChipSpec.FULL * part.generation.minDuty(pins.pwmHz())), ChipSpec.FULL)
                : Range.FIXED;
    }

    public OptionalDouble milliamps(int dc) {
        OptionalDouble rset = board.rsetOhms();
        return rset.isPresent()
                ? OptionalDouble.of(Rounding.round(BoardValues.milliamps(part, rset.getAsDouble(), dc)))
                : rset;
    }
}
