package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The {@code bdSeq} that pairs a birth with its death. It counts sessions from 0 to 255 and round, across restarts. */
final class NodeStore {
    private static final Log LOG = Log.of(NodeStore.class);
    private static final int FORMAT = 1;
    private static final int COUNT = 256;

    private final StateFile file;
    private final AtomicInteger next = new AtomicInteger();

    NodeStore(Path path) {
        file = new StateFile(path, FORMAT);
    }

    /** Blocks on the disk. */
    void load() {
        file.read(members -> members.get("bdSeq") instanceof Number stored ? stored.intValue() : 0)
                .ifPresent(stored -> next.set(Math.floorMod(stored, COUNT)));
    }

    /** The number for the coming attempt. One that fails uses none up, so an outage writes nothing. */
    int next() {
        return next.get();
    }

    /** Uses the number up, and returns it. */
    int take() {
        return next.getAndUpdate(used -> (used + 1) % COUNT);
    }

    /** Blocks on the disk. */
    void save() {
        try {
            file.write(Map.of("bdSeq", next()));
        } catch (IOException e) {
            LOG.warn("Cannot write " + file.path() + ", so a restart may use a bdSeq again: " + e);
        }
    }
}
