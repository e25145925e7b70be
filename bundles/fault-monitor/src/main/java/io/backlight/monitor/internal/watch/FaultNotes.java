package io.backlight.monitor.internal.watch;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor.Counters;
import io.backlight.api.fault.FaultType;
import io.backlight.monitor.internal.fault.StoredFaults;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The form of {@link StoredFaults} in the journal's notes. The first release rewrites a display's note with only the
 * members that it knows, so the counters that it lacks have a note of their own, which it leaves alone.
 */
final class FaultNotes {
    private static final Log LOG = Log.of(FaultNotes.class);
    private static final int FORMAT = 1;
    private static final String FAULTS = "monitor/";
    private static final String USAGE = "monitor-usage/";

    private FaultNotes() {}

    static List<String> displaysIn(Map<String, String> notes) {
        return notes.keySet().stream()
                .filter(key -> key.startsWith(FAULTS))
                .map(key -> key.substring(FAULTS.length()))
                .toList();
    }

    static void write(String display, StoredFaults stored, Map<String, String> notes) {
        Counters counters = stored.counters();
        Map<String, Integer> tries = new TreeMap<>();
        stored.tries().forEach((fault, count) -> tries.put(name(fault), count));
        Map<String, Long> raised = new TreeMap<>(stored.later().counts());
        counters.faults().forEach((type, count) -> raised.put(Text.keyword(type), count));
        Map<String, @Nullable Object> note = new LinkedHashMap<>();
        note.put("format", FORMAT);
        note.put(
                "active",
                Stream.concat(stored.faults().stream().map(FaultNotes::name), stored.later().active().stream())
                        .toList());
        note.put("derated", stored.past().derated());
        note.put("latchExplained", stored.past().latchExplained());
        note.put("thermalRecorded", stored.past().thermalRecorded());
        note.put("resetRecorded", stored.past().resetRecorded() ? true : null);
        note.put("tries", tries);
        note.put("onSeconds", counters.onSeconds());
        note.put("starts", counters.starts());
        note.put("busErrors", counters.busErrors());
        note.put("faults", raised);
        note.put("channelFailures", counters.channelFailures());
        notes.put(FAULTS + display, text(note));
        if (counters.unconfirmedReads() > 0 || counters.energyWh() != null) {
            Map<String, @Nullable Object> usage = new LinkedHashMap<>();
            usage.put("format", FORMAT);
            usage.put("unconfirmedReads", counters.unconfirmedReads());
            usage.put("energyWh", counters.energyWh());
            notes.put(USAGE + display, text(usage));
        }
    }

    /** Blank if there is no note, or one that cannot be used. */
    static StoredFaults read(String display, Map<String, String> notes) {
        String note = notes.get(FAULTS + display);
        try {
            return note == null ? StoredFaults.BLANK : decode(members(note), usage(notes.get(USAGE + display)));
        } catch (JsonException | IllegalArgumentException e) {
            LOG.warn("Display " + display + ": its stored faults and counters start afresh, as " + e.getMessage());
            return StoredFaults.BLANK;
        }
    }

    private static Counters usage(@Nullable String note) throws JsonException {
        if (note == null) {
            return Counters.ZERO;
        }
        Map<String, Object> usage = members(note);
        return Counters.ZERO
                .withUnconfirmedReads(number(usage.get("unconfirmedReads")))
                .withEnergyWh(
                        usage.get("energyWh") instanceof Number energy && Double.isFinite(energy.doubleValue())
                                ? energy.doubleValue()
                                : null);
    }

    private static StoredFaults decode(Map<String, Object> note, Counters usage) throws JsonException {
        if (!(note.get("active") instanceof List<?> names)) {
            throw new JsonException("it lacks the active faults");
        }
        List<Fault> active = new ArrayList<>();
        List<String> laterActive = new ArrayList<>();
        names.forEach(
                name -> fault(name.toString()).ifPresentOrElse(active::add, () -> laterActive.add(name.toString())));
        Map<Fault, Integer> tries = new HashMap<>();
        counts(note.get("tries"))
                .forEach((name, count) ->
                        fault(name).ifPresent(fault -> tries.put(fault, (int) Math.min(count, Integer.MAX_VALUE))));
        Map<FaultType, Long> raised = new HashMap<>();
        Map<String, Long> laterRaised = new HashMap<>();
        counts(note.get("faults"))
                .forEach((name, count) -> type(name)
                        .ifPresentOrElse(type -> raised.put(type, count), () -> laterRaised.put(name, count)));
        Map<Integer, Long> channels = new HashMap<>();
        counts(note.get("channelFailures")).forEach((channel, count) -> channels.put(channel(channel), count));
        Counters counters = usage.withOnSeconds(number(note.get("onSeconds")))
                .withStarts(number(note.get("starts")))
                .withBusErrors(number(note.get("busErrors")))
                .withFaults(raised)
                .withChannelFailures(channels);
        return new StoredFaults(
                active, past(note), tries, counters, new StoredFaults.LaterTypes(laterActive, laterRaised));
    }

    private static StoredFaults.ChipPast past(Map<String, Object> note) {
        boolean derated = Boolean.TRUE.equals(note.get("derated"));
        boolean explained = Boolean.TRUE.equals(note.get("latchExplained"));
        return new StoredFaults.ChipPast(
                derated,
                explained,
                note.get("thermalRecorded") instanceof Boolean recorded ? recorded : derated && explained,
                Boolean.TRUE.equals(note.get("resetRecorded")));
    }

    private static Map<String, Object> members(String text) throws JsonException {
        Map<String, Object> note = Json.members(Json.parse(text), "the note");
        if (Json.whole(note.get("format"), "format") != FORMAT) {
            throw new JsonException("it is not of format " + FORMAT);
        }
        return note;
    }

    private static String text(Object note) {
        return new String(Json.write(note), StandardCharsets.UTF_8);
    }

    private static String name(Fault fault) {
        return Text.keyword(fault.type()) + (fault.channel() == null ? "" : ":" + fault.channel());
    }

    private static Optional<Fault> fault(String name) {
        int colon = name.indexOf(':');
        return colon < 0
                ? type(name).map(Fault::of)
                : type(name.substring(0, colon)).map(type -> new Fault(type, channel(name.substring(colon + 1))));
    }

    private static Optional<FaultType> type(String keyword) {
        return Arrays.stream(FaultType.values())
                .filter(type -> Text.keyword(type).equals(keyword))
                .findFirst();
    }

    private static Map<String, Long> counts(@Nullable Object value) throws JsonException {
        Map<String, Long> counts = new HashMap<>();
        for (Map.Entry<String, Object> count :
                Json.members(value, "a set of counters").entrySet()) {
            counts.put(count.getKey(), number(count.getValue()));
        }
        return counts;
    }

    private static long number(@Nullable Object value) throws JsonException {
        return Json.whole(value, "a counter", 0, Long.MAX_VALUE);
    }

    private static int channel(String digits) {
        int channel = Integer.parseInt(digits);
        if (channel < 0 || channel >= Channels.CAPACITY) {
            throw new IllegalArgumentException("no chip has a channel " + channel);
        }
        return channel;
    }
}
