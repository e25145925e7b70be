package io.backlight.mqtt.connection.internal.flow;

import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The topics, or the filters, over which one server has ended a link, as the same would end every next one. One that is
 * only suspected is sent alone, which settles it; one that is known is barred for a while. Thread-safe.
 */
public final class Quarantine {
    static final Duration BAR = Duration.ofMinutes(5);

    /** So many barred topics under a first level where none was ever taken stand for all of it. */
    static final int BARS_FOR_A_TREE = 3;

    private static final int MAX_ENTRIES = 1024;

    private record Bar(int fromPacketBytes, BrokerAnswer answer, long sinceNanos) {}

    private final LongSupplier nanoTime;
    private final Map<String, Bar> bars = new HashMap<>();
    private final Set<String> suspects = new HashSet<>();
    private final Set<String> accused = new HashSet<>();
    private final Set<String> openTrees = new HashSet<>();

    public Quarantine(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    synchronized void suspect(String topic) {
        if (suspects.size() >= MAX_ENTRIES) {
            suspects.clear();
            accused.clear();
        }
        suspects.add(topic);
    }

    synchronized boolean isSuspect(String topic) {
        return suspects.contains(topic);
    }

    /** A hang-up pointed at this one alone, which a cut of the link may do by chance. */
    synchronized void accuse(String topic) {
        suspect(topic);
        accused.add(topic);
    }

    synchronized boolean isAccused(String topic) {
        return accused.contains(topic);
    }

    /** Leaves it a mere suspect. */
    synchronized void acquit(String topic) {
        accused.remove(topic);
    }

    /** The server has taken it. */
    synchronized void clear(String topic) {
        suspects.remove(topic);
        accused.remove(topic);
        if (openTrees.size() < MAX_ENTRIES) {
            openTrees.add(treeOf(topic));
        }
    }

    /** Bars it, for packets of that size or more. It stays a suspect, so its next try harms no other. */
    synchronized void bar(String topic, int fromPacketBytes, BrokerAnswer answer) {
        bars.values().removeIf(this::isOver);
        Bar bar = new Bar(fromPacketBytes, answer, nanoTime.getAsLong());
        bars.put(topic, bar);
        suspect(topic);
        String tree = treeOf(topic);
        if (fromPacketBytes == 0
                && !openTrees.contains(tree)
                && bars.keySet().stream()
                                .filter(other -> treeOf(other).equals(tree))
                                .count()
                        >= BARS_FOR_A_TREE) {
            bars.put(tree, bar);
        }
    }

    /** The answer for which a packet to this very topic must not be sent now, or null. */
    synchronized @Nullable BrokerAnswer barred(String topic, int packetBytes) {
        Bar bar = bars.get(topic);
        return bar == null || packetBytes < bar.fromPacketBytes() || isOver(bar) ? null : bar.answer();
    }

    /** As {@link #barred}, but also where the whole tree is, unless something in it has been taken since. */
    synchronized @Nullable BrokerAnswer barredWithTree(String topic, int packetBytes) {
        if (bars.isEmpty()) {
            return null;
        }
        BrokerAnswer own = barred(topic, packetBytes);
        return own != null || openTrees.contains(treeOf(topic)) ? own : barred(treeOf(topic), packetBytes);
    }

    private boolean isOver(Bar bar) {
        return nanoTime.getAsLong() - bar.sinceNanos() >= BAR.toNanos();
    }

    /** The first level, with a slash and a character that no topic has. */
    private static String treeOf(String topic) {
        return topic.substring(0, topic.indexOf('/') + 1) + '\0';
    }
}
