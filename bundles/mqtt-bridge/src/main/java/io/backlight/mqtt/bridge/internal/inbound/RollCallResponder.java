package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Answers who is there, and publishes the whole picture again on request: for those who join on a broker that keeps no
 * retained messages, or gives none to a wildcard. Thread-safe.
 */
public final class RollCallResponder {
    /** Stands where the name of a group or a display would, so it takes no subscription and no rule in an ACL. */
    static final String NAME = "@roll-call";

    /** However often it is asked for, the picture goes out no more often than this. */
    static final Duration ANNOUNCE_GAP = Duration.ofSeconds(5);

    static final int MAX_WAITING = 64;

    private static final Log LOG = Log.of(RollCallResponder.class);
    private static final int GROUP_SPREAD_MILLIS = 1000;
    private static final int MAX_SPREAD_MILLIS = 60_000;
    private static final int MAX_BYTES = 1024;

    private final String gatewayId;
    private final ReplySender replies;
    private final ConnectionHandle link;
    private final Lane lane;
    private final Runnable announcer;
    private final Random random;
    private final AtomicInteger waiting = new AtomicInteger();

    // Used on the lane.
    private boolean resting;
    private boolean announcementOwed;

    public RollCallResponder(
            String gatewayId, ReplySender replies, ConnectionHandle link, Lane lane, Runnable announcer) {
        this.gatewayId = gatewayId;
        this.replies = replies;
        this.link = link;
        this.lane = lane;
        this.announcer = announcer;
        random = new Random(System.nanoTime() * 31 + gatewayId.hashCode());
    }

    static boolean isAt(BridgeTopics.Address address) {
        return address.name().equals(NAME)
                && (address.kind() == BridgeTopics.Address.Kind.GROUP
                        || address.kind() == BridgeTopics.Address.Kind.GET);
    }

    /** Answers after a random wait, so that a fleet does not do so all at once. */
    void received(BridgeTopics.Address address, Received message) {
        ReplySender.Caller caller = replies.callerOf(message);
        try {
            if (message.payload().length > MAX_BYTES) {
                throw new JsonException("it is longer than " + MAX_BYTES + " bytes");
            }
            Map<String, Object> request =
                    message.payload().length == 0 ? Map.of() : Json.parseObject(message.payload());
            Object usualSpread = address.kind() == BridgeTopics.Address.Kind.GROUP ? GROUP_SPREAD_MILLIS : 0;
            if (!(Objects.requireNonNullElse(request.get("spreadMs"), usualSpread) instanceof Number spread
                    && spread.doubleValue() >= 0
                    && spread.doubleValue() <= MAX_SPREAD_MILLIS)) {
                throw new JsonException("'spreadMs' must be 0 to " + MAX_SPREAD_MILLIS);
            }
            Object usual = caller.responseTopic() == null;
            if (!(Objects.requireNonNullElse(request.get("announce"), usual) instanceof Boolean announce)) {
                throw new JsonException("'announce' must be true or false");
            }
            schedule(random.nextInt((int) spread.doubleValue() + 1), caller, announce);
        } catch (JsonException e) {
            LOG.about(gatewayId).warn("Ignored a roll call on " + message.topic() + ": " + e.getMessage());
        }
    }

    private void schedule(int delayMillis, ReplySender.Caller caller, boolean announce) {
        if (waiting.get() >= MAX_WAITING) {
            LOG.warn("Ignored a roll call, as " + MAX_WAITING + " wait already");
            return;
        }
        waiting.incrementAndGet();
        lane.schedule(Lane.Priority.COMMAND, TimeUnit.MILLISECONDS.toNanos(delayMillis), () -> {
            waiting.decrementAndGet();
            String topic = caller.responseTopic();
            if (topic != null) {
                byte[] answer = new JsonMembers().with("gateway", gatewayId).json();
                link.publishReply(new Message(topic, answer, 1, false, caller.correlationData()));
            }
            announcementOwed |= announce;
            announceIfDue();
        });
    }

    private void announceIfDue() {
        if (announcementOwed && !resting) {
            announcementOwed = false;
            resting = true;
            announcer.run();
            lane.schedule(Lane.Priority.COMMAND, ANNOUNCE_GAP.toNanos(), () -> {
                resting = false;
                announceIfDue();
            });
        }
    }
}
