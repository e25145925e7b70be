package io.backlight.api.config;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people type them: {@code 44}, {@code 0x2C}, {@code 20.1k}, {@code 20,1k}, {@code 20k1}. */
final class Numbers {
    private static final Pattern HEX = Pattern.compile("0[xX]([0-9a-fA-F]{1,8})");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern DECIMAL =
            Pattern.compile("([+-]?(?:\\d{1,15}(?:[.,]\\d{0,15})?|[.,]\\d{1,15})(?:[eE][+-]?\\d{1,2})?)\\h*([kKM]?)");
    private static final Pattern RESISTOR_CODE = Pattern.compile("(\\d{1,3})([kKM])(\\d{1,3})");

    /** A value may repeat the unit in which its key ends. */
    private static final Map<String, String> UNITS = Map.of(
            "ohms",
            "ohms?|\u03a9|\u2126",
            "volts",
            "volts?|v",
            "percent",
            "percent|%",
            "brightness",
            "%",
            "ms",
            "ms",
            "s",
            "s",
            "ma",
            "ma",
            "hz",
            "hz",
            "khz",
            "khz",
            "nf",
            "nf");

    private Numbers() {}

    /** The number, or a {@link NumberFormatException} whose message follows on from the quoted text. */
    static BigDecimal parse(String key, String text) {
        String unit = UNITS.get(key.substring(key.lastIndexOf('.') + 1));
        String bare = unit == null ? text : text.replaceFirst("(?iu)\\h?(" + unit + ")$", "");
        Matcher hex = HEX.matcher(bare);
        if (hex.matches()) {
            return BigDecimal.valueOf(Long.parseLong(hex.group(1), 16));
        }
        Matcher code = RESISTOR_CODE.matcher(bare);
        Matcher decimal = DECIMAL.matcher(code.matches() ? code.replaceFirst("$1.$3$2") : bare);
        if (!decimal.matches()) {
            throw new NumberFormatException("is not a number");
        }
        String digits = decimal.group(1);
        if (GROUPED.matcher(digits).matches()) {
            throw new NumberFormatException("is ambiguous, as the comma may group thousands or start decimals; write "
                    + bare.replace(",", "") + " or " + bare.replace(',', '.'));
        }
        int exponent = switch (decimal.group(2)) {
            case "" -> 0;
            case "M" -> 6;
            default -> 3;
        };
        return new BigDecimal(digits.replace(',', '.')).scaleByPowerOfTen(exponent);
    }
}
