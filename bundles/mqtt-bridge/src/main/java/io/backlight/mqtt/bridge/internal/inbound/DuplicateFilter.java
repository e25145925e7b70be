package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Command;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.protocol.ParsedCommand;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells a step or toggle that comes for the second time, which QoS 1 allows on either side of the broker. A broker
 * repeats a message under its packet id, with the DUP flag. A sender's repeat can be told only by the command's own
 * {@code id}. Thread-safe.
 *
 * <p>Other commands are carried out each time they come. One that the broker repeats thereby undoes the steps after it,
 * which therefore count anew.
 */
public final class DuplicateFilter {
    static final Duration SAME_ID_WITHIN = Duration.ofMinutes(1);
    static final Duration SAVE_DELAY = Duration.ofMillis(200);

    private static final Log LOG = Log.of(DuplicateFilter.class);
    private static final int FORMAT = 1;

    /** As many messages as the gateway lets a broker have unacknowledged. */
    private static final int CAPACITY = 10_000;

    private static final int MAX_STORED = 500;

    /**
     * A command's first coming.
     *
     * @param refusedBy the displays that did not carry it out, and for which it may therefore count when it comes again
     * @param lastTurn the turn of its latest coming
     */
    private record Original(long digest, long atNanos, Set<String> refusedBy, AtomicLong lastTurn) {}

    /** One coming of a message. */
    static final class Arrival {
        private static final Arrival ABSOLUTE = new Arrival(null, display -> false);

        private final @Nullable Original original;
        private final Predicate<String> counted;

        private Arrival(@Nullable Original original, Predicate<String> counted) {
            this.original = original;
            this.counted = counted;
        }

        /** Ask once for each display. */
        boolean isDuplicateFor(String display) {
            return counted.test(display);
        }

        void refusedBy(String display) {
            if (original != null) {
                original.refusedBy().add(display);
            }
        }
    }

    private final StateFile file;
    private final Lane lane;
    private final Debounce saving;
    private final Map<Integer, Original> byPacketId = new LinkedHashMap<>();
    private final Map<Long, Original> bySendersId = new LinkedHashMap<>();

    // By display, the turn of the latest repeated command that set its level, or switched it.
    private final Map<String, Long> levelSetAt = new ConcurrentHashMap<>();
    private final Map<String, Long> switchedAt = new ConcurrentHashMap<>();
    private long turns;
    private boolean changed;

    /** Reads the file: the session outlasts a restart, and so does what the broker has to send again. */
    public DuplicateFilter(Path path, Lane lane) {
        this.lane = lane;
        file = new StateFile(path, FORMAT);
        saving = new Debounce(lane, SAVE_DELAY, this::save);
        file.read(members -> {
            for (var packet : Json.members(members.get("packets"), "packets").entrySet()) {
                byPacketId.put(Integer.valueOf(packet.getKey()), original(Json.whole(packet.getValue(), "a digest")));
            }
            return true;
        });
    }

    /** To be told of each command, in the order in which they came. */
    synchronized Arrival arrived(Received message, ParsedCommand request) {
        Original earlier = byPacketId.remove(message.packetId());
        Command command = request.command();
        if (command == null || (command.step() == null && !command.toggle())) {
            changed |= earlier != null;
            return command != null && message.redelivered() ? repeatedAbsolute(command) : Arrival.ABSOLUTE;
        }
        long digest = digest(message);
        boolean byBroker = earlier != null && message.redelivered() && earlier.digest() == digest;
        if (!byBroker) {
            Original sameId = request.id() == null ? null : bySendersId.get(digest);
            earlier = sameId != null && lane.nanoTime() - sameId.atNanos() < SAME_ID_WITHIN.toNanos() ? sameId : null;
        }
        Original original = earlier == null ? original(digest) : earlier;
        if (request.id() != null) {
            putNewest(bySendersId, digest, original);
        }
        if (message.packetId() != 0) {
            putNewest(byPacketId, message.packetId(), original);
            changed = true;
            saving.ask();
        }
        boolean again = earlier != null;
        long turnBefore = original.lastTurn().getAndSet(++turns);
        Map<String, Long> undoneAt = command.step() == null ? switchedAt : levelSetAt;
        return new Arrival(
                original,
                display -> again
                        && !original.refusedBy().remove(display)
                        && !(byBroker && undoneAt.getOrDefault(display, 0L) > turnBefore));
    }

    private Arrival repeatedAbsolute(Command command) {
        Double brightness = command.brightness();
        if (brightness == null ? command.on() == null : brightness < 0 || brightness > 100) {
            return Arrival.ABSOLUTE;
        }
        long turn = ++turns;
        return new Arrival(null, display -> {
            switchedAt.put(display, turn);
            if (brightness != null && brightness > 0) {
                levelSetAt.put(display, turn);
            }
            return false;
        });
    }

    /** Blocks on the disk, but only after a step or toggle. */
    public void save() {
        Map<Integer, Long> packets = new LinkedHashMap<>();
        synchronized (this) {
            if (!changed) {
                return;
            }
            changed = false;
            byPacketId.entrySet().stream()
                    .skip(Math.max(0, byPacketId.size() - MAX_STORED))
                    .filter(packet -> packet.getValue().refusedBy().isEmpty())
                    .forEach(packet ->
                            packets.put(packet.getKey(), packet.getValue().digest()));
        }
        try {
            file.write(Map.of("packets", packets));
        } catch (IOException e) {
            LOG.warn("Cannot write " + file.path() + " (" + e
                    + "); a step that comes again after a restart counts twice");
        }
    }

    private Original original(long digest) {
        return new Original(digest, lane.nanoTime(), ConcurrentHashMap.newKeySet(1), new AtomicLong());
    }

    private static <K> void putNewest(Map<K, Original> map, K key, Original original) {
        map.remove(key);
        map.put(key, original);
        if (map.size() > CAPACITY) {
            map.remove(map.keySet().iterator().next());
        }
    }

    /** The Response Topic keeps apart senders that count their ids alike. */
    private static long digest(Received message) {
        try {
            MessageDigest sha = MessageDigest.getInstance("SHA-256");
            sha.update((message.topic() + '\0' + message.responseTopic() + '\0').getBytes(StandardCharsets.UTF_8));
            return ByteBuffer.wrap(sha.digest(message.payload())).getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
