package io.backlight.mqtt.connection.internal.flow;

import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** The messages that the broker has just refused on one link, in case it ends the link over them. Not thread-safe. */
final class RecentRefusals {
    /** A refusal that came this shortly before the end of a link is taken for its cause. */
    static final Duration AFTERMATH = Duration.ofSeconds(2);

    private static final int MAX_KEPT = 128;

    record Entry(String topic, int packetBytes, BrokerAnswer answer, long atNanos) {}

    private final Queue<Entry> entries = new ArrayDeque<>();

    void add(PendingPublish refused, BrokerAnswer answer, long nowNanos) {
        entries.add(new Entry(refused.topic(), refused.packetBytes(), answer, nowNanos));
        if (entries.size() > MAX_KEPT) {
            entries.remove();
        }
    }

    /** Those that were refused for the very reason with which the link has now ended. */
    List<Entry> causesOf(BrokerAnswer ending, long nowNanos) {
        return entries.stream()
                .filter(entry -> ReasonCodes.blamesAPacket(ending.code())
                        && entry.answer().code() == ending.code()
                        && nowNanos - entry.atNanos() < AFTERMATH.toNanos())
                .toList();
    }
}
