package io.backlight.shell.internal;

import io.backlight.api.Text;
import io.backlight.api.display.Command;
import io.backlight.support.command.CommandFields;
import io.backlight.support.json.JsonException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A command in words, as in {@code 100 for 10min}: a bare value or {@code auto}, then fields with their values. */
final class TypedCommand {
    private TypedCommand() {}

    static Command of(List<String> words) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException(
                    "nothing to set; give a brightness, a step such as +10, on, off, toggle or auto");
        }
        try {
            Map<String, Object> fields = new LinkedHashMap<>();
            int bare = words.size() % 2;
            if (bare == 1) {
                String first = words.get(0);
                fields.put(first.equalsIgnoreCase("auto") ? "action" : CommandFields.fieldOfBare(first), first);
            }
            for (int i = bare; i < words.size(); i += 2) {
                String field = words.get(i).toLowerCase(Locale.ROOT);
                if (!field.matches("(?!(on|off|toggle|auto|id)$)[a-z]+")) {
                    throw new IllegalArgumentException(
                            Text.quote(field)
                                    + " stands where a field's name should; write one value, then each field with its value, as in: 100 for 10min");
                }
                if (fields.put(field.equals("fade") ? "transition" : field, words.get(i + 1)) != null) {
                    throw new IllegalArgumentException(field + " is given twice; give it once");
                }
            }
            return CommandFields.toCommand(fields).build();
        } catch (JsonException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
