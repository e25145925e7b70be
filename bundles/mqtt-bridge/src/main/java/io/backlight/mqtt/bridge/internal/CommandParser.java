package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.api.display.Outcome;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads commands. It checks forms and types; ranges are the display's to check. */
final class CommandParser {
    static final int MAX_BYTES = 16 * 1024;
    static final String TOO_LARGE = "the payload is over " + MAX_BYTES + " bytes and was not read; send a shorter one";

    private static final int MAX_ID_LENGTH = 128;
    private static final List<String> FIELDS =
            List.of("id", "state", "brightness", "transition", "channels", "pwm", "dc", "action", "sequence");
    private static final List<String> SEQUENCE_FIELDS = List.of("steps", "step.ms");
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

    private CommandParser() {}

    static Request parseSet(byte[] payload, @Nullable Duration expiresIn) {
        if (payload.length > MAX_BYTES) {
            return Request.refused(null, Outcome.Code.TOO_LARGE, TOO_LARGE);
        }
        Object id = null;
        try {
            Command.Builder command = Command.builder();
            String text = Json.decode(payload).strip();
            if (text.startsWith("{") || text.startsWith("[")) {
                Map<String, Object> fields = fields(Json.parse(text), "a command");
                id = id(fields.remove("id"));
                for (Map.Entry<String, Object> field : fields.entrySet()) {
                    read(field.getKey(), field.getValue(), command);
                }
            } else {
                readBare(text, command);
            }
            return Request.of(id, (expiresIn == null ? command : command.expiresIn(expiresIn)).build());
        } catch (JsonException e) {
            return Request.refused(id, Outcome.Code.INVALID_COMMAND, String.valueOf(e.getMessage()));
        }
    }

    /** Any payload asks for the state; an id is echoed if one can be found. */
    static Request parseGet(byte[] payload) {
        if (payload.length > MAX_BYTES) {
            return Request.refused(null, Outcome.Code.TOO_LARGE, TOO_LARGE);
        }
        Command nothing = Command.builder().build();
        try {
            return Request.of(id(fields(Json.parseObject(payload), "").get("id")), nothing);
        } catch (JsonException noId) {
            return Request.of(null, nothing);
        }
    }

    static @Nullable Object id(@Nullable Object value) throws JsonException {
        boolean scalar = value instanceof String || value instanceof BigDecimal;
        if (value == null || (scalar && value.toString().length() <= MAX_ID_LENGTH)) {
            return value;
        }
        throw wrong("id", value, "a text or number of up to " + MAX_ID_LENGTH + " characters");
    }

    private static void readBare(String text, Command.Builder command) throws JsonException {
        String word = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1).strip()
                : text;
        if (word.equalsIgnoreCase("on") || word.equalsIgnoreCase("off")) {
            read("state", word, command);
        } else if (NUMBER.matcher(withoutPercent(word)).matches()) {
            read("brightness", word, command);
        } else {
            throw wrong("the payload", text, "ON, OFF, a percentage such as 40 or 12.5, or a JSON object");
        }
    }

    private static void read(String field, Object value, Command.Builder command) throws JsonException {
        switch (field) {
            case "state" -> command.on(keyword(field, value, List.of("ON", "OFF")) == 0);
            case "brightness" ->
                command.brightness(decimal(field, value instanceof String text ? withoutPercent(text) : value));
            case "transition" -> command.transitionSeconds(decimal(field, value));
            case "channels" -> command.channels(selection(field, value));
            case "pwm" -> command.pwm(whole(field, value));
            case "dc" -> command.dc(whole(field, value));
            case "action" -> {
                Command.Action[] actions = Command.Action.values();
                List<String> words = Arrays.stream(actions).map(Text::keyword).toList();
                command.action(actions[keyword(field, value, words)]);
            }
            case "sequence" -> command.sequence(sequence(value));
            default -> throw unknown(field, FIELDS);
        }
    }

    private static Command.Sequence sequence(Object value) throws JsonException {
        Map<String, Object> fields = fields(value, "sequence");
        for (String field : fields.keySet()) {
            if (!SEQUENCE_FIELDS.contains(field)) {
                throw unknown(field, SEQUENCE_FIELDS);
            }
        }
        Object stepMillis = fields.get("step.ms");
        if (stepMillis == null || !(fields.get("steps") instanceof List<?> given)) {
            throw new JsonException("sequence needs a list of steps and their length,"
                    + " as in {\"steps\":[[0,1],[2,3]],\"step.ms\":20}");
        }
        List<Command.Selection> steps = new ArrayList<>();
        for (Object step : given) {
            steps.add(selection("a step of sequence", step));
        }
        return new Command.Sequence(steps, whole("step.ms", stepMillis));
    }

    private static Command.Selection selection(String field, Object value) throws JsonException {
        if (!(value instanceof List<?>) && !isSetName(value)) {
            throw wrong(field, value, "a list such as [0,1,2], or the name of a channel set");
        }
        List<Integer> numbers = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Object item : value instanceof List<?> items ? items : List.of(value)) {
            if (isSetName(item)) {
                names.add(item.toString().strip().toLowerCase(Locale.ROOT));
            } else {
                numbers.add(whole("a channel", item));
            }
        }
        return new Command.Selection(numbers, names);
    }

    private static boolean isSetName(Object value) {
        return value instanceof String text && text.codePoints().anyMatch(Character::isLetter);
    }

    private static int keyword(String field, Object value, List<String> words) throws JsonException {
        for (int i = 0; i < words.size(); i++) {
            if (value instanceof String text && text.strip().equalsIgnoreCase(words.get(i))) {
                return i;
            }
        }
        throw wrong(field, value, "one of " + String.join(", ", words));
    }

    private static double decimal(String field, Object value) throws JsonException {
        BigDecimal exact = number(field, value, "a number");
        double near = exact.doubleValue();
        if (Double.isInfinite(near) || (near == 0 && exact.signum() != 0)) {
            throw wrong(field, value, "a number of ordinary size");
        }
        return near;
    }

    private static int whole(String field, Object value) throws JsonException {
        try {
            return number(field, value, "a whole number").intValueExact();
        } catch (ArithmeticException e) {
            throw wrong(field, value, "a whole number of ordinary size");
        }
    }

    private static BigDecimal number(String field, Object value, String legal) throws JsonException {
        if (value instanceof BigDecimal number) {
            return number;
        }
        if (value instanceof String text && NUMBER.matcher(text.strip()).matches()) {
            return new BigDecimal(text.strip());
        }
        throw wrong(field, value, legal);
    }

    private static String withoutPercent(String text) {
        String bare = text.strip();
        return bare.endsWith("%") ? bare.substring(0, bare.length() - 1).strip() : bare;
    }

    /** The members of an object, with their names in lower case. */
    private static Map<String, Object> fields(Object value, String what) throws JsonException {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Map.Entry<String, Object> member : Json.members(value, what).entrySet()) {
            if (fields.put(member.getKey().toLowerCase(Locale.ROOT), member.getValue()) != null) {
                throw new JsonException("the field " + Text.quote(member.getKey()) + " is given twice; give it once");
            }
        }
        return fields;
    }

    private static JsonException unknown(String field, List<String> known) {
        return new JsonException("the field " + Text.quote(field) + " is unknown; the nearest known one is '"
                + Text.nearest(field, known) + "'");
    }

    private static JsonException wrong(String field, Object value, String legal) {
        String found = value instanceof String text ? text : new String(Json.write(value), StandardCharsets.UTF_8);
        return new JsonException(field + " is " + Text.quote(found) + "; it must be " + legal);
    }
}
