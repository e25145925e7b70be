package io.backlight.journal.internal.store;

import io.backlight.api.Text;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Keeps a note for each raised occurrence that has a source, since no display's state shows those. */
public final class StandingNotes {
    private static final Log LOG = Log.of(StandingNotes.class);
    private static final String PREFIX = "standing/";

    private StandingNotes() {}

    /** A writer's notes, with those that its occurrences call for. */
    public static Map<String, String> addedTo(Map<String, String> notes, List<Occurrence> occurrences) {
        Map<String, String> all = new HashMap<>(notes);
        for (Occurrence each : occurrences) {
            if (each.source() != null) {
                all.put(
                        PREFIX + each.typeName() + "/" + each.source(),
                        each.raised()
                                ? new String(Json.write(OccurrenceFormat.encode(each)), StandardCharsets.UTF_8)
                                : "");
            }
        }
        return Map.copyOf(all);
    }

    public static List<Occurrence> in(Map<String, String> notes) {
        List<Occurrence> standing = new ArrayList<>();
        new TreeMap<>(notes).forEach((key, note) -> {
            try {
                if (key.startsWith(PREFIX)) {
                    standing.add(OccurrenceFormat.decode(Json.members(Json.parse(note), key)));
                }
            } catch (JsonException e) {
                LOG.warn("The journal's note " + Text.quote(key) + " is left out, as " + e.getMessage());
            }
        });
        standing.sort(Comparator.comparing(Occurrence::time));
        return List.copyOf(standing);
    }
}
