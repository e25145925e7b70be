package io.backlight.monitor.internal.fault;

import io.backlight.api.Text;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor.Counters;
import io.backlight.api.fault.FaultType;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of one display. It is a note in the journal, stored in one step with the events that changed it,
 * so that a crash can neither lose an event nor have it raised again.
 *
 * @param faults those whose last event said "raised"
 * @param tries how often each fault has been retried automatically
 */
public record StoredFaults(
        List<Fault> faults, boolean derated, boolean latchExplained, Map<Fault, Integer> tries, Counters counters) {
    public static final StoredFaults BLANK =
            new StoredFaults(List.of(), false, false, Map.of(), new Counters(0, 0, 0, Map.of(), Map.of()));

    private static final int FORMAT = 1;

    public static String noteKey(String display) {
        return "monitor/" + display;
    }

    public String toNote() {
        Map<String, Integer> triesByName = new TreeMap<>();
        tries.forEach((fault, count) -> triesByName.put(name(fault), count));
        Map<String, Object> note = new LinkedHashMap<>();
        note.put("format", FORMAT);
        note.put("active", faults.stream().map(StoredFaults::name).toList());
        note.put("derated", derated);
        note.put("latchExplained", latchExplained);
        note.put("tries", triesByName);
        note.put("onSeconds", counters.onSeconds());
        note.put("starts", counters.starts());
        note.put("busErrors", counters.busErrors());
        note.put("faults", counters.faults());
        note.put("channelFailures", counters.channelFailures());
        return new String(Json.write(note), StandardCharsets.UTF_8);
    }

    public static StoredFaults ofNote(String text) throws JsonException {
        Map<String, Object> note = Json.members(Json.parse(text), "the note");
        if (number(note.get("format")) != FORMAT || !(note.get("active") instanceof List<?> active)) {
            throw new JsonException("it is not of format " + FORMAT);
        }
        try {
            Map<Fault, Integer> tries = new HashMap<>();
            counts(note.get("tries"), StoredFaults::fault)
                    .forEach((fault, count) -> tries.put(fault, count.intValue()));
            return new StoredFaults(
                    active.stream().map(name -> fault(name.toString())).toList(),
                    Boolean.TRUE.equals(note.get("derated")),
                    Boolean.TRUE.equals(note.get("latchExplained")),
                    tries,
                    new Counters(
                            number(note.get("onSeconds")),
                            number(note.get("starts")),
                            number(note.get("busErrors")),
                            counts(note.get("faults"), StoredFaults::type),
                            counts(note.get("channelFailures"), Integer::valueOf)));
        } catch (IllegalArgumentException e) {
            throw new JsonException("it names an unknown fault");
        }
    }

    private static String name(Fault fault) {
        return Text.keyword(fault.type()) + (fault.channel() == null ? "" : ":" + fault.channel());
    }

    private static Fault fault(String name) {
        int colon = name.indexOf(':');
        return colon < 0 ? Fault.of(type(name)) : Fault.ofChannel(Integer.parseInt(name.substring(colon + 1)));
    }

    private static FaultType type(String keyword) {
        return FaultType.valueOf(keyword.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static <K> Map<K, Long> counts(@Nullable Object value, Function<String, K> key) throws JsonException {
        Map<K, Long> counts = new HashMap<>();
        for (Map.Entry<String, Object> count :
                Json.members(value, "a set of counters").entrySet()) {
            counts.put(key.apply(count.getKey()), number(count.getValue()));
        }
        return counts;
    }

    private static long number(@Nullable Object value) throws JsonException {
        if (value instanceof Number number) {
            return number.longValue();
        }
        throw new JsonException("it lacks a number");
    }
}
