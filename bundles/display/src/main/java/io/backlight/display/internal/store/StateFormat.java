package io.backlight.display.internal.store;

import io.backlight.api.Channels;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.DisplayState;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.Scene;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The stored form of what displays should show: format 1 of {@code displays.json}. */
final class StateFormat {
    static final int VERSION = 1;

    private StateFormat() {}

    static Map<String, Object> encode(Map<String, StoredState> displays) {
        Map<String, Object> encoded = new TreeMap<>();
        displays.forEach((name, remembered) -> encoded.put(name, encode(remembered)));
        return Map.of("displays", encoded);
    }

    static Map<String, StoredState> decode(Map<String, Object> document) throws JsonException {
        Map<String, StoredState> displays = new HashMap<>();
        for (Map.Entry<String, Object> display :
                Json.members(document.get("displays"), "displays").entrySet()) {
            displays.put(display.getKey(), decodeOne(Json.members(display.getValue(), display.getKey())));
        }
        return displays;
    }

    private static Map<String, Object> encode(StoredState remembered) {
        Scene scene = remembered.scene();
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("on", scene.on());
        members.put("brightness", scene.level().brightness());
        members.put("pwm", scene.level().pwm());
        members.put("dc", scene.level().dc());
        members.put("channels", scene.channels());
        Scene.Cycle cycle = scene.cycle();
        if (cycle != null) {
            members.put("steps", cycle.sequence().steps());
            members.put("step.ms", cycle.sequence().stepMillis());
        }
        members.put("place", remembered.place());
        members.put("scale", remembered.scale());
        members.put("wired", remembered.wired());
        members.put("resume.ms", remembered.resumeMillis());
        return members;
    }

    private static StoredState decodeOne(Map<String, Object> members) throws JsonException {
        DimmingLevel level = new DimmingLevel(
                number(members, "brightness", Double.MIN_VALUE, 100),
                (int) number(members, "pwm", 0, ChipSpec.FULL),
                (int) number(members, "dc", 0, ChipSpec.FULL));
        Scene.Cycle cycle = null;
        if (members.get("steps") instanceof List<?> steps && !steps.isEmpty()) {
            int stepMillis = (int) number(members, "step.ms", 1, Integer.MAX_VALUE);
            cycle = new Scene.Cycle(
                    new DisplayState.Sequence(
                            steps.stream().map(StateFormat::channels).toList(), stepMillis),
                    0);
        }
        return new StoredState(
                new Scene(
                        member(members, "on", Boolean.class),
                        level,
                        channels(member(members, "channels", List.class)),
                        cycle,
                        null),
                member(members, "place", String.class),
                member(members, "scale", String.class),
                channels(member(members, "wired", List.class)),
                members.containsKey("resume.ms")
                        ? (Long) (long) number(members, "resume.ms", 0, Integer.MAX_VALUE)
                        : null);
    }

    private static Channels channels(Object numbers) {
        return Channels.of(((List<?>) numbers)
                .stream()
                        .mapToInt(number -> ((BigDecimal) number).intValueExact())
                        .toArray());
    }

    private static double number(Map<String, Object> members, String name, double min, double max)
            throws JsonException {
        double value = member(members, name, BigDecimal.class).doubleValue();
        if (value < min || value > max) {
            throw new JsonException(name + " is out of range");
        }
        return value;
    }

    private static <T> T member(Map<String, Object> members, String name, Class<T> type) throws JsonException {
        Object value = members.get(name);
        if (value == null || !type.isInstance(value)) {
            throw new JsonException(name + " is missing or of the wrong type");
        }
        return type.cast(value);
    }
}
