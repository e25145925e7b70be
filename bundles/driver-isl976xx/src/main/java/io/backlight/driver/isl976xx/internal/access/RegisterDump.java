package io.backlight.driver.isl976xx.internal.access;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.chip.ChipException;
import io.backlight.driver.isl976xx.internal.config.Tuning;
import io.backlight.driver.isl976xx.internal.part.ConfigBits;
import io.backlight.driver.isl976xx.internal.part.DutyMode;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.PllBits;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Shows a chip's registers to a person. */
public final class RegisterDump {
    private RegisterDump() {}

    /** Reads every register that the part has. Reserved bits are shown as 0. */
    public static List<String> read(Part part, ChipRegisters registers) throws ChipException {
        List<String> lines = new ArrayList<>();
        for (Register register : Register.values()) {
            if (part.has(register)) {
                int value = registers.inspect(register);
                lines.add(String.format(
                        "%s %-8s = %s  %s",
                        Text.hex(register.address()),
                        Text.keyword(register),
                        Text.hex(value),
                        fields(part, register, value)));
            }
        }
        return lines;
    }

    private static String fields(Part part, Register register, int value) {
        return switch (register) {
            case PWM -> "duty=" + value + "/255";
            case DC -> "current=" + value + "/255";
            case CONTROL -> "on=" + ((value & Register.CONTROL_ON) != 0) + " mode=" + mode(value);
            case STATUS -> status(new StatusBits(value));
            case ID -> "vendor=" + (value >> 3 & 0x0F) + " revision=" + (value & 0x07);
            case CONFIG ->
                ConfigBits.decode(part, value).describe(part).entrySet().stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(" "));
            case CHANNELS -> "running=" + new Channels(value);
            case PHASE -> "equal=" + ((value & Tuning.EQUAL_PHASE) != 0) + " step=" + (value & Tuning.MAX_PHASE_STEP);
            case PLL -> "divider=" + new PllBits(value).divider() + " times.four=" + new PllBits(value).timesFour();
        };
    }

    private static String mode(int control) {
        return Arrays.stream(DutyMode.values())
                .filter(mode -> mode.control() == (control | Register.CONTROL_ON))
                .findFirst()
                .map(Text::keyword)
                .orElse("undefined");
    }

    private static String status(StatusBits status) {
        String out = status.channelsOut() ? "2+" : status.channelOut() ? "1" : "0";
        return "lit=" + status.lit() + " fault=" + status.latched() + " thermal.shutdown=" + status.thermalShutdown()
                + " overcurrent=" + status.overcurrent() + " channels.out=" + out;
    }
}
