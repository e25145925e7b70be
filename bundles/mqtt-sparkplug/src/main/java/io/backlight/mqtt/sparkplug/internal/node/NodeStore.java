package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What an edge node remembers across restarts: the {@code bdSeq} that pairs a birth with its death, and when each chip
 * was last reset. Only {@link #nextBdSeq} is for any thread.
 */
final class NodeStore {
    private static final Log LOG = Log.of(NodeStore.class);
    private static final int FORMAT = 1;
    private static final int BD_SEQ_COUNT = 256;

    /** Displays that were deleted give way in the end. */
    private static final int MAX_RESETS = 4096;

    private final StateFile file;
    private final AtomicInteger bdSeq = new AtomicInteger();
    private final Map<String, Long> lastResetMillis = new LinkedHashMap<>();
    private Map<String, ?> saved = members();

    NodeStore(Path path) {
        file = new StateFile(path, FORMAT);
    }

    /** Blocks on the disk. */
    void load() {
        file.read(members -> {
            bdSeq.set(
                    members.get("bdSeq") instanceof Number stored
                            ? Math.floorMod(Json.whole(stored, "bdSeq"), BD_SEQ_COUNT)
                            : 0);
            for (var reset : Json.members(members.getOrDefault("lastResets", Map.of()), "lastResets")
                    .entrySet()) {
                lastResetMillis.put(reset.getKey(), Json.whole(reset.getValue(), "the time of a reset"));
            }
            return true;
        });
        saved = members();
    }

    /** The number for a CONNECT: from 0 to 255 and round. */
    int nextBdSeq() {
        return bdSeq.getAndUpdate(used -> (used + 1) % BD_SEQ_COUNT);
    }

    @Nullable
    Long lastResetMillis(String display) {
        return lastResetMillis.get(display);
    }

    void chipWasReset(String display, Instant time) {
        lastResetMillis.remove(display);
        lastResetMillis.put(display, time.toEpochMilli());
        if (lastResetMillis.size() > MAX_RESETS) {
            lastResetMillis.remove(lastResetMillis.keySet().iterator().next());
        }
    }

    /** Blocks on the disk, but only after a change. */
    void save() {
        Map<String, ?> members = members();
        if (members.equals(saved)) {
            return;
        }
        try {
            file.write(members);
            saved = members;
        } catch (IOException e) {
            LOG.warn("Cannot write " + file.path() + ", so a restart may use a bdSeq again: " + e);
        }
    }

    private Map<String, ?> members() {
        return Map.of("bdSeq", bdSeq.get(), "lastResets", new LinkedHashMap<>(lastResetMillis));
    }
}
