package io.backlight.support.command;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the value of one field of a command, in any spelling whose meaning is plain. */
final class FieldValues {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d{1,40}([.,]\\d{0,40})?|[.,]\\d{1,40})([eE][+-]?\\d{1,3})?");
    private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern HEX = Pattern.compile("(?i)(?:0x|16#)([0-9a-f]{1,8})");
    private static final Pattern TIME_PREFIX = Pattern.compile("^(t#|time#|pt)");
    private static final Pattern TIME_PART = Pattern.compile("\\G([\\d.,]++) ?([a-z]++)[ _]?");
    private static final Map<String, Integer> MILLIS_BY_UNIT =
            Map.of("ms", 1, "s", 1000, "sec", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000, "d", 86_400_000);

    private FieldValues() {}

    /** Empty for a value that is neither on nor off. */
    static Optional<Boolean> onOrOff(Object value) {
        return switch (CommandText.plain(value.toString()).toLowerCase(Locale.ROOT)) {
            case "on", "true", "1", "1.0" -> Optional.of(true);
            case "off", "false", "0", "0.0" -> Optional.of(false);
            default -> Optional.empty();
        };
    }

    static boolean isPercent(String text) {
        return DECIMAL.matcher(withoutPercent(text)).matches();
    }

    static boolean isSigned(String text) {
        String plain = CommandText.plain(text);
        return plain.startsWith("+") || plain.startsWith("-");
    }

    static double percent(String field, Object value) throws JsonException {
        Object bare = value instanceof String text && isPercent(text) ? withoutPercent(text) : value;
        return toDouble(field, value, number(field, bare, "a number"));
    }

    /** A number of seconds, or a time with units: {@code 500ms}, {@code 1h 30min}, IEC 61131's {@code T#2s}. */
    static double seconds(String field, Object value) throws JsonException {
        String legal = "a number of seconds, or a time such as 500ms, 2s, 10min or 1h30m";
        String text = TIME_PREFIX
                .matcher(CommandText.plain(value.toString()).toLowerCase(Locale.ROOT))
                .replaceFirst("");
        BigDecimal millis = BigDecimal.ZERO;
        for (Matcher part = TIME_PART.matcher(text); part.find(); ) {
            Integer unit = MILLIS_BY_UNIT.get(part.group(2));
            if (unit == null) {
                break;
            }
            millis = millis.add(number(field, part.group(1), legal).multiply(BigDecimal.valueOf(unit)));
            if (part.end() == text.length()) {
                return toDouble(field, value, millis.movePointLeft(3));
            }
        }
        return toDouble(field, value, number(field, value, legal));
    }

    static int whole(String field, Object value) throws JsonException {
        Matcher hex = HEX.matcher(CommandText.plain(value.toString()));
        try {
            return hex.matches()
                    ? Math.toIntExact(Long.parseLong(hex.group(1), 16))
                    : number(field, value, "a whole number").intValueExact();
        } catch (ArithmeticException e) {
            throw wrong(field, value, "a whole number of ordinary size");
        }
    }

    static <E extends Enum<E>> E keyword(String field, Object value, List<E> choices) throws JsonException {
        for (E choice : choices) {
            if (value instanceof String text && CommandText.plain(text).equalsIgnoreCase(Text.keyword(choice))) {
                return choice;
            }
        }
        throw wrong(field, value, choices.stream().map(Text::keyword).collect(Collectors.joining(", ", "one of ", "")));
    }

    /** A lone number is refused: PLCs mean a bit mask by it, and others a count or one channel. */
    static Command.Selection selection(String field, Object value) throws JsonException {
        if (!(value instanceof List<?>)
                && !(value instanceof String text && !CommandText.plain(text).matches("\\d*"))) {
            throw wrong(
                    field,
                    value,
                    "a list such as [0,1,2] or [3], a range such as \"0-2\", or the name of a"
                            + " channel set; a lone number could be a channel, a count or a bit mask");
        }
        List<Integer> numbers = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Object item : value instanceof List<?> items ? items : List.of(value)) {
            if (!(item instanceof String list)) {
                numbers.add(whole("a channel", item));
                continue;
            }
            for (String part : list.strip().replaceFirst("^\\[(.*)]$", "$1").split("[,;]", -1)) {
                Optional<Channels> range = Channels.parse(CommandText.plain(part));
                if (range.isPresent()) {
                    numbers.addAll(range.get().numbers());
                } else if (part.codePoints().anyMatch(Character::isLetter)) {
                    names.add(part.replaceAll("\\h", " ").strip().toLowerCase(Locale.ROOT));
                } else if (DECIMAL.matcher(CommandText.plain(part)).matches()) {
                    numbers.add(whole("a channel", part));
                } else {
                    throw wrong("a channel", part, "a number, a rising range such as 0-2, or the name of a set");
                }
            }
        }
        return new Command.Selection(numbers, names);
    }

    static JsonException wrong(String field, Object value, String legal) {
        String found = value instanceof String text ? text : new String(Json.write(value), StandardCharsets.UTF_8);
        return new JsonException(field + " is " + Text.quote(found) + "; it must be " + legal);
    }

    private static BigDecimal number(String field, Object value, String legal) throws JsonException {
        if (value instanceof BigDecimal number) {
            return number;
        }
        String text = value instanceof String given ? CommandText.plain(given) : "";
        if (THOUSANDS.matcher(text).matches()) {
            throw wrong(
                    field,
                    value,
                    text.replace(",", "") + " or " + text.replace(',', '.')
                            + ", as that comma may group thousands or start decimals");
        }
        if (DECIMAL.matcher(text).matches()) {
            return new BigDecimal(text.replace(',', '.'));
        }
        CommandText.refusePlaceholder(text);
        throw wrong(field, value, legal);
    }

    private static double toDouble(String field, Object value, BigDecimal exact) throws JsonException {
        double near = exact.doubleValue();
        if (Double.isInfinite(near) || (near == 0 && exact.signum() != 0)) {
            throw wrong(field, value, "a number of ordinary size");
        }
        return near;
    }

    private static String withoutPercent(String text) {
        String plain = CommandText.plain(text);
        String bare = plain.startsWith("+ ") || plain.startsWith("- ") ? plain.charAt(0) + plain.substring(2) : plain;
        return bare.endsWith("%") ? bare.substring(0, bare.length() - 1).strip() : bare;
    }
}
