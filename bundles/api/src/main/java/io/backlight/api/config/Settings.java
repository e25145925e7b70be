package io.backlight.api.config;

import io.backlight.api.Names;
import io.backlight.api.Text;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads one configuration as people type it, and collects what is wrong with it.
 *
 * <p>Keys and defaults come from the Metatype annotation (or an interface that extends several), where {@code poll_ms()} declares {@code poll.ms}. A blank
 * value counts as left out. A getter that finds a bad value records a problem and returns a stand-in, so that one pass
 * finds every fault: use no result unless {@link #problems()} is empty. Not thread-safe.
 */
public final class Settings {
    private static final String BLANK = "[\\h\\v\\uFEFF\\u200B]";

    /** The look-behind keeps a run of blanks from being read again from each of them. */
    private static final Pattern PADDING = Pattern.compile("^" + BLANK + "++|(?<!" + BLANK + ")" + BLANK + "++$");

    private static final Set<String> QUOTES = Set.of("\"\"", "''", "\u201c\u201d", "\u2018\u2019", "\u201e\u201c");

    private static final Pattern ITEM_QUOTES = Pattern.compile("^[\"'\\p{Pi}\\u201e]|[\"'\\p{Pi}\\p{Pf}]$");

    private final ConfigId id;
    private final Map<String, String> given = new TreeMap<>();
    private final Map<String, String> defaults = new HashMap<>();
    private final Set<String> known = new HashSet<>();
    private final Map<String, Problem> problems = new LinkedHashMap<>();

    public Settings(Class<?> schema, ConfigEntry entry) {
        id = entry.id();
        entry.values()
                .forEach((key, value) ->
                        given.put(key, unquote(PADDING.matcher(value).replaceAll(""))));
        for (Method attribute : schema.getMethods()) {
            if (attribute.getDeclaringClass() == Annotation.class) {
                continue;
            }
            String key = attribute.getName().replace('_', '.');
            known.add(key);
            Object fallback = attribute.getDefaultValue();
            if (fallback != null) {
                defaults.put(key, fallback.toString());
            }
        }
        if (!id.name().isEmpty()) {
            Names.objection(id.name()).ifPresent(why -> refuse("", why + "; rename the file"));
        }
    }

    public ConfigId id() {
        return id;
    }

    /** Whether the user gave the key a value. */
    public boolean has(String key) {
        return !given.getOrDefault(key, "").isEmpty();
    }

    /** The value or its default, if there is either. Asking for a key makes it a known one. */
    public Optional<String> optionalText(String key) {
        known.add(key);
        return Optional.ofNullable(has(key) ? given.get(key) : defaults.get(key))
                .filter(text -> !text.isEmpty());
    }

    /** The value or its default; a problem if there is neither. */
    public String text(String key) {
        Optional<String> text = optionalText(key);
        if (text.isEmpty()) {
            refuse(key, "is missing; add a line '" + key + " = ...'");
        }
        return text.orElse("");
    }

    /** Whether the value is this keyword, in any letter case. */
    public boolean is(String key, String keyword) {
        return optionalText(key).filter(keyword::equalsIgnoreCase).isPresent();
    }

    /** A value that satisfies {@link Names}. */
    public String name(String key) {
        String name = text(key);
        Names.objection(name).ifPresent(why -> refuse(key, why));
        return name;
    }

    /** The items of a value, separated by commas, semicolons or spaces. */
    public List<String> list(String key) {
        return Arrays.stream(optionalText(key).orElse("").split("[,;\\h]+"))
                .map(item -> ITEM_QUOTES.matcher(item).replaceAll(""))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public boolean flag(String key) {
        return switch (text(key).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> {
                refuseValue(key, "true or false");
                yield false;
            }
        };
    }

    public <E extends Enum<E>> E keyword(String key, Class<E> type) {
        E[] constants = type.getEnumConstants();
        for (E constant : constants) {
            if (Text.keyword(constant).equalsIgnoreCase(text(key))) {
                return constant;
            }
        }
        refuseValue(key, "one of " + Arrays.stream(constants).map(Text::keyword).collect(Collectors.joining(", ")));
        return constants[0];
    }

    public int integer(String key, int min, int max) {
        return (int) number(
                        key,
                        "a whole number from " + min + " to " + max,
                        value -> value >= min && value <= max && value == Math.rint(value))
                .orElse(min);
    }

    public double decimal(String key, double min, double max) {
        return number(key, Text.number(min) + " to " + Text.number(max), value -> value >= min && value <= max)
                .orElse(min);
    }

    /** Empty where the key is left out, or refused. */
    public OptionalDouble optionalDecimal(String key, double min, double max) {
        if (optionalText(key).isEmpty()) {
            return OptionalDouble.empty();
        }
        double value = decimal(key, min, max);
        return isRefused(key) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /**
     * A number that passes a test; empty, with a problem recorded, if it is missing or does not.
     *
     * @param legal the legal values, in words that follow "it must be"
     */
    public OptionalDouble number(String key, String legal, DoublePredicate test) {
        String text = text(key);
        try {
            double value = Numbers.parse(key, text).doubleValue();
            if (test.test(value)) {
                return OptionalDouble.of(value);
            }
            refuseValue(key, legal);
        } catch (NumberFormatException e) {
            refuse(key, Text.quote(text) + " " + e.getMessage() + "; it must be " + legal);
        }
        return OptionalDouble.empty();
    }

    /** Records that the key's value is not one of the legal ones. Not for secrets: it quotes the value. */
    public void refuseValue(String key, String legal) {
        refuse(key, "is " + Text.quote(optionalText(key).orElse("")) + "; it must be " + legal);
    }

    /** Records a problem, unless the key has one already. */
    public void refuse(String key, String message) {
        problems.putIfAbsent(key, new Problem(id.fileName(), key, message));
    }

    public boolean isRefused(String key) {
        return problems.containsKey(key);
    }

    /** Everything recorded so far, after the keys that are neither declared nor asked for. */
    public List<Problem> problems() {
        List<Problem> all = new ArrayList<>();
        for (String key : given.keySet()) {
            if (!known.contains(key)) {
                all.add(new Problem(
                        id.fileName(),
                        key,
                        "is an unknown key; the nearest known one is '" + Text.nearest(key, known) + "'"));
            }
        }
        all.addAll(problems.values());
        return List.copyOf(all);
    }

    private static String unquote(String text) {
        int last = text.length() - 1;
        return last > 0 && QUOTES.contains("" + text.charAt(0) + text.charAt(last)) ? text.substring(1, last) : text;
    }
}
