package io.backlight.mqtt.connection.internal;

import io.backlight.api.Text;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Remembers, across links, what a broker has refused: to keep the log short, and because some brokers refuse a message
 * by ending the link, which the same message would then do to every next one. Thread-safe.
 */
final class Refusals {
    static final Duration BAR = Duration.ofMinutes(5);

    private static final Log LOG = Log.of(Refusals.class);
    private static final int MAX_LINES_PER_BAR = 20;

    private record Bar(int fromPacketBytes, int reasonCode, long sinceNanos) {}

    private final String name;
    private final LongSupplier nanoTime;
    private final Map<String, Bar> bars = new HashMap<>();
    private final Set<String> logged = new HashSet<>();
    private long loggedSinceNanos;

    Refusals(String name, LongSupplier nanoTime) {
        this.name = name;
        this.nanoTime = nanoTime;
        loggedSinceNanos = nanoTime.getAsLong();
    }

    /** Whether a DISCONNECT with this code is the answer to one message. */
    static boolean blamesAMessage(int reasonCode) {
        return switch (reasonCode) {
            case Reason.NOT_AUTHORIZED, Reason.TOPIC_INVALID, Reason.PACKET_TOO_LARGE, Reason.PAYLOAD_INVALID -> true;
            default -> false;
        };
    }

    /** Bars the topic for a while; if the message was too large, only for messages of that size. */
    synchronized void endedLink(String topic, int packetBytes, int reasonCode) {
        bars.values().removeIf(bar -> isOver(bar.sinceNanos()));
        int from = reasonCode == Reason.PACKET_TOO_LARGE ? packetBytes : 0;
        bars.put(topic, new Bar(from, reasonCode, nanoTime.getAsLong()));
    }

    /** The reason for which such a message must not be sent now, or 0. */
    synchronized int barred(String topic, int packetBytes) {
        Bar bar = bars.get(topic);
        return bar == null || packetBytes < bar.fromPacketBytes() || isOver(bar.sinceNanos()) ? 0 : bar.reasonCode();
    }

    void log(String topic, int packetBytes, int reasonCode) {
        if (isNews(reasonCode + topic)) {
            LOG.warn(name + ": the broker refuses a message of " + packetBytes + " bytes to " + Text.quote(topic) + ": "
                    + Reason.describe(reasonCode));
        }
    }

    void logOverflow() {
        if (isNews("")) {
            LOG.warn(name + ": messages come faster than the broker takes them, and some are dropped;"
                    + " send fewer commands, or send them at QoS 1");
        }
    }

    private synchronized boolean isNews(String subject) {
        if (isOver(loggedSinceNanos)) {
            logged.clear();
            loggedSinceNanos = nanoTime.getAsLong();
        }
        return logged.size() < MAX_LINES_PER_BAR && logged.add(subject);
    }

    private boolean isOver(long sinceNanos) {
        return nanoTime.getAsLong() - sinceNanos >= BAR.toNanos();
    }
}
