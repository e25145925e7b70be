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
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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

    /**
     * One coming of a message.
     *
     * @param isDuplicateFor whether a display has had it; to be asked once for each
     * @param switchesAgain whether a duplicate's {@code state} has been undone for a display, though its step has not
     * @param onRefusal to be told of each display that does not carry it out
     */
    record Arrival(Predicate<String> isDuplicateFor, Predicate<String> switchesAgain, Consumer<String> onRefusal) {}

    private final StateFile file;
    private final Lane lane;
    private final Debounce saving;
    private final Map<Integer, Original> byPacketId = new LinkedHashMap<>();
    private final Map<Long, Original> bySendersId = new LinkedHashMap<>();

    /** By packet id, the displays that refused another kind of command. Coming again, it undoes nothing there. */
    private final Map<Integer, Set<String>> refusals = new LinkedHashMap<>();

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
            return absolute(message, command);
        }
        long digest = digest(message);
        boolean byBroker = earlier != null && message.redelivered() && earlier.digest() == digest;
        if (!byBroker) {
            Original sameId = request.id() == null ? null : bySendersId.get(digest);
            earlier = sameId != null && lane.nanoTime() - sameId.atNanos() < SAME_ID_WITHIN.toNanos() ? sameId : null;
        }
        Original original = earlier == null ? original(digest) : earlier;
        if (request.id() != null) {
            putNewest(bySendersId, digest, original, CAPACITY);
        }
        if (message.packetId() != 0) {
            putNewest(byPacketId, message.packetId(), original, CAPACITY);
            changed = true;
            saving.ask();
        }
        boolean again = earlier != null;
        long turnBefore = original.lastTurn().getAndSet(++turns);
        Map<String, Long> undoneAt = command.step() == null ? switchedAt : levelSetAt;
        return new Arrival(
                display -> again
                        && !original.refusedBy().remove(display)
                        && !(byBroker && undoneAt.getOrDefault(display, 0L) > turnBefore),
                display -> byBroker && switchedAt.getOrDefault(display, 0L) > turnBefore,
                original.refusedBy()::add);
    }

    private Arrival absolute(Received message, @Nullable Command command) {
        int packetId = message.packetId();
        Set<String> refusedBefore = Objects.requireNonNullElse(refusals.remove(packetId), Set.of());
        Consumer<String> onRefusal = display -> noteRefusal(packetId, display);
        if (command == null || !message.redelivered()) {
            return new Arrival(display -> false, display -> false, onRefusal);
        }
        Double brightness = command.brightness();
        boolean inRange = brightness == null || (brightness >= 0 && brightness <= 100);
        boolean switches = brightness != null || command.on() != null;
        boolean setsLevel = (brightness != null && brightness > 0) || command.pwm() != null || command.dc() != null;
        long turn = ++turns;
        Predicate<String> undo = display -> {
            boolean counts = inRange && !refusedBefore.contains(display);
            if (counts && switches) {
                switchedAt.put(display, turn);
            }
            if (counts && setsLevel) {
                levelSetAt.put(display, turn);
            }
            return false;
        };
        return new Arrival(undo, display -> false, onRefusal);
    }

    private synchronized void noteRefusal(int packetId, String display) {
        Set<String> displays = Objects.requireNonNullElseGet(refusals.get(packetId), ConcurrentHashMap::newKeySet);
        displays.add(display);
        putNewest(refusals, packetId, displays, MAX_STORED);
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

    private static <K, V> void putNewest(Map<K, V> map, K key, V value, int capacity) {
        map.remove(key);
        map.put(key, value);
        if (map.size() > capacity) {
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
