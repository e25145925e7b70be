package io.backlight.mqtt.connection.internal.flow;

import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out over which message, if any, the broker ended one link, and tells the quarantine. Not thread-safe.
 *
 * <p>A hang-up with no reason looks like any cut of the link, so it takes three to bar a topic. The first makes suspects
 * of all in flight. The second must follow closely on one that went alone, or was refused, and accuses it. That one then
 * waits until the next link has lasted without it, and is barred if that link ends upon it too.
 */
final class MessageBlame {
    private static final long AFTERMATH_NANOS = RecentRefusals.AFTERMATH.toNanos();

    private record Lead(PendingPublish pending, long atNanos) {}

    private final Quarantine quarantine;
    private final LongSupplier nanoTime;
    private final RecentRefusals refusals = new RecentRefusals();
    private long openedAtNanos;
    /** The message to a suspect topic that has the link to itself. */
    private @Nullable Lead alone;
    /** The first that was refused for what it held, since the broker last took one. */
    private @Nullable Lead refused;
    /** The accused topic that waits for the link to last. */
    private @Nullable String heldBack;

    MessageBlame(Quarantine quarantine, LongSupplier nanoTime) {
        this.quarantine = quarantine;
        this.nanoTime = nanoTime;
    }

    void opened() {
        openedAtNanos = nanoTime.getAsLong();
    }

    /** Whether a message to that topic may be in flight together with those sent before it. */
    boolean mayJoin(String topic) {
        return alone == null && !quarantine.isSuspect(topic);
    }

    /** For how long the next message, to that topic, must still wait. */
    long holdNanos(String topic) {
        long left = AFTERMATH_NANOS - (nanoTime.getAsLong() - openedAtNanos);
        heldBack = left > 0 && quarantine.isAccused(topic) ? topic : null;
        return heldBack == null ? 0 : left;
    }

    void sent(PendingPublish pending) {
        alone = quarantine.isSuspect(pending.topic()) ? new Lead(pending, nanoTime.getAsLong()) : null;
    }

    void answered(PendingPublish pending, BrokerAnswer answer) {
        if (!answer.isFailure()) {
            quarantine.clear(pending.topic());
            refused = null;
            return;
        }
        refusals.add(pending, answer, nanoTime.getAsLong());
        if (ReasonCodes.blamesAPacket(answer.code()) && (refused == null || !isRecent(refused))) {
            refused = new Lead(pending, nanoTime.getAsLong());
        }
    }

    /** Bars what the broker refused just before it ended the link for the same reason; returns whether it had. */
    boolean barRefused(BrokerAnswer ending) {
        List<RecentRefusals.Entry> causes = refusals.causesOf(ending, nanoTime.getAsLong());
        causes.forEach(cause -> bar(cause.topic(), cause.packetBytes(), cause.answer()));
        return !causes.isEmpty();
    }

    /** Bars and returns the message over which the link ended; if that is not known, those in flight become suspects. */
    @Nullable
    PendingPublish convict(Collection<PendingPublish> inFlight, BrokerAnswer ending) {
        PendingPublish culprit;
        if (ending.equals(BrokerAnswer.HANG_UP)) {
            culprit = causeOfHangUp(inFlight);
        } else if (inFlight.isEmpty() || !ReasonCodes.blamesAPacket(ending.code())) {
            return null;
        } else if (ending.code() == ReasonCodes.PACKET_TOO_LARGE) {
            culprit = Collections.max(inFlight, Comparator.comparingInt(PendingPublish::packetBytes));
        } else {
            culprit = alone != null && inFlight.contains(alone.pending()) ? alone.pending() : null;
        }
        if (culprit == null) {
            inFlight.forEach(pending -> quarantine.suspect(pending.topic()));
        } else {
            bar(culprit.topic(), culprit.packetBytes(), ending);
        }
        return culprit;
    }

    private @Nullable PendingPublish causeOfHangUp(Collection<PendingPublish> inFlight) {
        if (heldBack != null) {
            quarantine.acquit(heldBack);
        }
        Lead unanswered = alone != null && inFlight.contains(alone.pending()) ? alone : null;
        Lead lead = refused != null && isRecent(refused) ? refused : unanswered;
        // At QoS 0, what is in flight has not been written, so the broker cannot have minded it.
        if (lead == null || !isRecent(lead) || lead.pending().message().qos() == 0) {
            return null;
        }
        if (quarantine.isAccused(lead.pending().topic()) && lead.atNanos() - openedAtNanos >= AFTERMATH_NANOS) {
            return lead.pending();
        }
        quarantine.accuse(lead.pending().topic());
        return null;
    }

    private boolean isRecent(Lead lead) {
        return nanoTime.getAsLong() - lead.atNanos() < AFTERMATH_NANOS;
    }

    private void bar(String topic, int packetBytes, BrokerAnswer answer) {
        quarantine.bar(topic, answer.code() == ReasonCodes.PACKET_TOO_LARGE ? packetBytes : 0, answer);
    }
}
