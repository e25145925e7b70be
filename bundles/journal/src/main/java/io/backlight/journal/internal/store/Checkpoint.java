package io.backlight.journal.internal.store;

import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that the journal knows beside its events.
 *
 * @param position every event before this one was on disk, and {@code notes} has the changes that came with them
 * @param cursors for each consumer, the first position that it has not acknowledged
 */
record Checkpoint(long position, Map<String, String> notes, Map<String, Long> cursors) {
    static Checkpoint read(Path folder) {
        return file(folder).read(Checkpoint::decode).orElse(new Checkpoint(1, Map.of(), Map.of()));
    }

    void write(Path folder) throws IOException {
        file(folder).write(new TreeMap<>(Map.of("position", position, "notes", notes, "cursors", cursors)));
    }

    private static StateFile file(Path folder) {
        return new StateFile(folder.resolve("checkpoint.json"), LineFormat.FORMAT);
    }

    private static Checkpoint decode(Map<String, Object> members) throws JsonException {
        long position = LineFormat.position(members.get("position"));
        Map<String, Long> cursors = new HashMap<>();
        for (Map.Entry<String, Object> cursor :
                Json.members(members.get("cursors"), "cursors").entrySet()) {
            cursors.put(
                    cursor.getKey(), Math.min(position, Json.whole(cursor.getValue(), "a cursor", 0, Long.MAX_VALUE)));
        }
        return new Checkpoint(position, LineFormat.texts(members.get("notes")), cursors);
    }
}
