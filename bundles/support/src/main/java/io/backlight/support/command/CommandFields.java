package io.backlight.support.command;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The fields of a command: what a bare value stands for, and what each field takes. */
public final class CommandFields {
    private static final List<String> FIELDS = List.of(
            "id", "state", "brightness", "step", "transition", "for", "channels", "pwm", "dc", "action", "sequence");
    private static final List<String> SEQUENCE_FIELDS = List.of("steps", "step.ms");

    private CommandFields() {}

    /** The fields in a payload, which is a JSON object or a bare value. */
    public static Map<String, Object> ofPayload(byte[] payload) throws JsonException {
        String text = unquoted(CommandText.decode(payload));
        Map<String, Object> fields = new LinkedHashMap<>();
        if (text.startsWith("{") || text.startsWith("[")) {
            fields.putAll(fields(CommandText.parseJson(text), "a command"));
        } else {
            fields.put(fieldOfBare(text), text);
        }
        return fields;
    }

    /** The caller deals with {@code id}, and takes it out first. */
    public static Command.Builder toCommand(Map<String, Object> fields) throws JsonException {
        Command.Builder command = Command.builder();
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            read(field.getKey(), field.getValue(), command);
        }
        return command;
    }

    /** The field that a value such as {@code 40}, {@code +10} or {@code ON} is for. */
    public static String fieldOfBare(String text) throws JsonException {
        if (FieldValues.isPercent(text)) {
            return FieldValues.isSigned(text) ? "step" : "brightness";
        }
        if (FieldValues.onOrOff(text).isPresent() || isToggle(text)) {
            return "state";
        }
        CommandText.refusePlaceholder(text);
        throw FieldValues.wrong(
                "the payload",
                text,
                "ON, OFF, a percentage such as 40 or 12.5, a step such as +10, TOGGLE, or a JSON object");
    }

    /** A sender that encodes its text as JSON once more puts quotes around it. */
    private static String unquoted(String text) throws JsonException {
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        return quoted && CommandText.parseJson(text) instanceof String inner ? inner.strip() : text;
    }

    private static void read(String field, Object value, Command.Builder command) throws JsonException {
        switch (field) {
            case "state" -> readState(value, command);
            case "brightness" -> command.brightness(brightness(value));
            case "step" -> command.step(FieldValues.percent(field, value));
            case "for" -> command.holdFor(hold(value));
            case "transition" -> command.transitionSeconds(FieldValues.seconds(field, value));
            case "channels" -> command.channels(FieldValues.selection(field, value));
            case "pwm" -> command.pwm(FieldValues.whole(field, value));
            case "dc" -> command.dc(FieldValues.whole(field, value));
            case "action" -> command.action(FieldValues.keyword(field, value, List.of(Command.Action.values())));
            case "sequence" -> command.sequence(sequence(value));
            default -> throw unknown(field, FIELDS);
        }
    }

    private static void readState(Object value, Command.Builder command) throws JsonException {
        if (isToggle(value)) {
            command.toggle();
        } else {
            command.on(FieldValues.onOrOff(value)
                    .orElseThrow(() -> FieldValues.wrong("state", value, "one of ON, OFF, TOGGLE, true, false, 1, 0")));
        }
    }

    private static boolean isToggle(Object value) {
        return value instanceof String text && CommandText.plain(text).equalsIgnoreCase("toggle");
    }

    private static double brightness(Object value) throws JsonException {
        double percent = FieldValues.percent("brightness", value);
        if (value instanceof String text && FieldValues.isSigned(text)) {
            throw FieldValues.wrong(
                    "brightness",
                    value,
                    "0 to 100, with no sign; to change the level by so much, send {\"step\":" + Text.number(percent)
                            + "}");
        }
        return percent;
    }

    private static Duration hold(Object value) throws JsonException {
        return Duration.ofMillis(Math.round(FieldValues.seconds("for", value) * 1000));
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
            steps.add(FieldValues.selection("a step of sequence", step));
        }
        return new Command.Sequence(steps, FieldValues.whole("step.ms", stepMillis));
    }

    /** The members of an object, with their names in lower case, less those that are null. */
    private static Map<String, Object> fields(Object value, String what) throws JsonException {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Map.Entry<String, Object> member : Json.members(value, what).entrySet()) {
            if (fields.put(member.getKey().toLowerCase(Locale.ROOT), member.getValue()) != null) {
                throw new JsonException("the field " + Text.quote(member.getKey()) + " is given twice; give it once");
            }
        }
        fields.values().removeIf(Json.Null.class::isInstance);
        return fields;
    }

    private static JsonException unknown(String field, List<String> known) {
        return new JsonException("the field " + Text.quote(field) + " is unknown; the nearest known one is '"
                + Text.nearest(field, known) + "'");
    }
}
