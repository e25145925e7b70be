package io.backlight.mqtt.connection.internal.wire;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The ids of the packets that await an answer, each with the writer's position. Not thread-safe. */
final class PacketIds {
    private static final int HIGHEST = 0xFFFF;

    private final Map<Integer, Long> positions = new HashMap<>();
    private int latest;

    /** One that is free. They go round, so that a late or repeated answer is not taken for another packet's. */
    int next() throws IOException {
        if (positions.size() == HIGHEST) {
            throw new IOException("every packet id awaits an answer");
        }
        do {
            latest = latest % HIGHEST + 1;
        } while (positions.containsKey(latest));
        return latest;
    }

    void use(int packetId, long position) {
        positions.put(packetId, position);
    }

    /** Returns its position, or 0 if it was not in use. */
    long free(int packetId) {
        Long position = positions.remove(packetId);
        return position == null ? 0 : position;
    }
}
