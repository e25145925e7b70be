package io.backlight.journal.internal.store;

import io.backlight.api.journal.Event;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The stored form of a batch: eight hex digits of CRC-32, a space, a JSON object and a newline. */
final class LineFormat {
    static final int FORMAT = 1;
    static final byte END = '\n';

    private static final int PREFIX_LENGTH = 9;

    /** Never reached, and low enough that no sum of positions overflows. */
    private static final long MAX_POSITION = 100_000_000_000_000_000L;

    private LineFormat() {}

    static byte[] encode(EventBatch batch) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("format", FORMAT);
        line.put("position", batch.position());
        if (batch.events().isEmpty()) {
            line.put("lost", batch.lost());
        } else {
            line.put("journal", batch.events().get(0).journal());
            line.put("seq", batch.events().get(0).seq());
            line.put(
                    "events",
                    batch.events().stream()
                            .map(event -> OccurrenceFormat.encode(event.occurrence()))
                            .toList());
            line.put("notes", batch.notes());
        }
        byte[] json = Json.write(line);
        return ByteBuffer.allocate(PREFIX_LENGTH + json.length + 1)
                .put(prefix(json))
                .put(json)
                .put(END)
                .array();
    }

    /** The batch in these bytes, which exclude the newline; empty if they are damaged or of another format. */
    static Optional<EventBatch> decode(byte[] file, int from, int to) {
        if (to - from <= PREFIX_LENGTH) {
            return Optional.empty();
        }
        byte[] json = Arrays.copyOfRange(file, from + PREFIX_LENGTH, to);
        if (!Arrays.equals(prefix(json), 0, PREFIX_LENGTH, file, from, from + PREFIX_LENGTH)) {
            return Optional.empty();
        }
        try {
            Map<String, Object> line = Json.parseObject(json);
            return Json.whole(line.get("format"), "format") == FORMAT ? Optional.of(batch(line)) : Optional.empty();
        } catch (JsonException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static long position(@Nullable Object value) throws JsonException {
        return Json.whole(value, "position", 1, MAX_POSITION);
    }

    static Map<String, String> texts(@Nullable Object value) throws JsonException {
        Map<String, String> texts = new HashMap<>();
        Json.members(value, "notes").forEach((key, text) -> texts.put(key, text.toString()));
        return texts;
    }

    private static byte[] prefix(byte[] json) {
        CRC32 crc = new CRC32();
        crc.update(json);
        return (HexFormat.of().toHexDigits((int) crc.getValue()) + " ").getBytes(StandardCharsets.US_ASCII);
    }

    private static EventBatch batch(Map<String, Object> line) throws JsonException {
        long position = position(line.get("position"));
        if (!(line.get("events") instanceof List<?> items)) {
            return EventBatch.gap(
                    position, position + Json.whole(line.get("lost"), "lost", 0, MAX_POSITION - position));
        }
        String journal = String.valueOf(line.get("journal"));
        long seq = Json.whole(line.get("seq"), "seq", 1, MAX_POSITION);
        List<Event> events = new ArrayList<>(items.size());
        for (Object item : items) {
            events.add(new Event(journal, seq++, OccurrenceFormat.decode(Json.members(item, "an event"))));
        }
        return new EventBatch(position, events, texts(line.get("notes")), 0);
    }
}
