package io.backlight.display.internal.store;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.display.Control;
import io.backlight.api.display.DisplayState;
import io.backlight.display.internal.model.AutomationLink;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.Hold;
import io.backlight.display.internal.model.KnownSource;
import io.backlight.display.internal.model.ManualStart;
import io.backlight.display.internal.model.Scene;
import io.backlight.display.internal.model.SourcePair;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of what displays should show: format 1 of {@code displays.json}. Members for holds and automation are
 * optional, and a release that does not know them passes over them.
 */
final class StateFormat {
    static final int VERSION = 1;

    private static final double MAX_HOLD_MILLIS = 1e12;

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

    private static Map<String, @Nullable Object> encode(StoredState stored) {
        ControlState state = stored.state();
        Map<String, @Nullable Object> members = encode(state.scene());
        members.put("place", stored.place());
        members.put("scale", stored.scale());
        members.put("wired", stored.wired());
        StoredState.Resume resume = stored.resume();
        if (resume != null) {
            members.put("resume.ms", resume.millis());
            members.put("resume.from", resume.from());
            members.put("clearing", resume.clearing() ? true : null);
        }
        AutomationLink link = state.automation();
        if (link != null) {
            members.put("automation", link.source());
            members.put("schedule", encode(link.sources().schedule()));
            members.put("sensor", encode(link.sources().sensor()));
            members.put(
                    "manual.since", link.manual() == null ? null : link.manual().time());
            members.put("dark.under", link.darkUnder());
        }
        Hold hold = state.hold();
        if (hold != null) {
            members.put(
                    "hold",
                    Map.of(
                            "until",
                            hold.until(),
                            "longest.ms",
                            hold.longest().toMillis(),
                            "beneath",
                            encode(hold.beneath())));
        }
        members.put("failsafe", state.failSafe() ? true : null);
        return members;
    }

    private static Map<String, @Nullable Object> encode(Scene scene) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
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
        return members;
    }

    private static @Nullable Map<String, Object> encode(@Nullable KnownSource source) {
        return source == null
                ? null
                : new TreeMap<>(Map.of("name", source.name(), "match", source.match(), "gone", source.gone()));
    }

    private static StoredState decodeOne(Map<String, Object> members) throws JsonException {
        AutomationLink link = members.containsKey("automation") ? link(members) : null;
        Hold hold = members.containsKey("hold") ? hold(Json.members(members.get("hold"), "hold")) : null;
        StoredState.Resume resume = members.containsKey("resume.ms")
                ? new StoredState.Resume(
                        (long) number(members, "resume.ms", 0, Integer.MAX_VALUE),
                        members.containsKey("resume.from") ? (Double) number(members, "resume.from", 0, 100) : null,
                        Boolean.TRUE.equals(members.get("clearing")))
                : null;
        return new StoredState(
                new ControlState(scene(members), link, hold, Boolean.TRUE.equals(members.get("failsafe")), false),
                member(members, "place", String.class),
                member(members, "scale", String.class),
                channels(member(members, "wired", List.class)),
                resume);
    }

    private static AutomationLink link(Map<String, Object> members) throws JsonException {
        return new AutomationLink(
                "ambient".equals(members.get("automation")) ? Control.AMBIENT : Control.SCHEDULE,
                new SourcePair(source(members, "schedule"), source(members, "sensor")),
                members.containsKey("manual.since") ? ManualStart.at(time(members, "manual.since")) : null,
                null,
                null,
                members.containsKey("dark.under") ? time(members, "dark.under") : null);
    }

    private static @Nullable KnownSource source(Map<String, Object> display, String kind) throws JsonException {
        if (!display.containsKey(kind)) {
            return null;
        }
        Map<String, Object> members = Json.members(display.get(kind), kind);
        Coverage.Match match = Arrays.stream(Coverage.Match.values())
                .filter(each -> Text.keyword(each).equals(members.get("match")))
                .findAny()
                .orElseThrow(() -> new JsonException("match is missing or has a wrong value"));
        return new KnownSource(
                member(members, "name", String.class), match, null, Boolean.TRUE.equals(members.get("gone")));
    }

    private static Hold hold(Map<String, Object> members) throws JsonException {
        return Hold.stored(
                scene(Json.members(members.get("beneath"), "beneath")), time(members, "until"), Duration.ofMillis((long)
                        number(members, "longest.ms", 0, MAX_HOLD_MILLIS)));
    }

    private static Scene scene(Map<String, Object> members) throws JsonException {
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
        return new Scene(
                member(members, "on", Boolean.class),
                level,
                channels(member(members, "channels", List.class)),
                cycle,
                null);
    }

    private static Instant time(Map<String, Object> members, String name) throws JsonException {
        return Instant.parse(member(members, name, String.class));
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
