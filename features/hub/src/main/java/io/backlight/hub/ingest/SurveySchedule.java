package io.backlight.hub.ingest;

import io.backlight.fleet.survey.GatewayReader;
import io.backlight.fleet.survey.SurveyCoverage;
import io.backlight.hub.ingest.FleetSurveyor.SurveyResult;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;

/** When the retained fleet is to be read, and what the latest reading says of how complete it is. Thread-safe. */
final class SurveySchedule {
    /** A broker drops live messages too when its queue is full, and tells no one. */
    static final Duration PERIOD = Duration.ofMinutes(10);

    static final Duration FIRST_RETRY = Duration.ofSeconds(2);

    /** A broker that restarts may hold old messages, until the gateways are back and have published anew. */
    static final Duration SETTLING = Duration.ofMinutes(2);

    private static final Completeness READING = new Completeness("reading", "the hub is still reading the fleet");
    private static final Completeness BEHIND = new Completeness(
            "reading", "the broker may have dropped messages while they waited, so the hub reads the fleet again");

    private final LongSupplier nanoTime;
    private Completeness completeness = READING;
    private long dueNanos;
    private long connectedNanos;
    private Duration retry = FIRST_RETRY;

    /** Rises whenever messages may have been missed, so that a survey begun before does not count. */
    private int epoch;

    private boolean gatewayCame;

    SurveySchedule(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        dueNanos = nanoTime.getAsLong();
        connectedNanos = dueNanos;
    }

    synchronized Completeness completeness() {
        return completeness;
    }

    /** Anything may have been missed. */
    synchronized void reconnected() {
        epoch++;
        completeness = READING;
        retry = FIRST_RETRY;
        dueNanos = nanoTime.getAsLong();
        connectedNanos = dueNanos;
    }

    /** The broker may have dropped messages. The survey waits until that has stopped, and so adds to no overload. */
    synchronized void fellBehind() {
        epoch++;
        completeness = BEHIND;
        retry = FIRST_RETRY;
        dueNanos = nanoTime.getAsLong() + FIRST_RETRY.toNanos();
    }

    synchronized boolean brokerIsSettled() {
        return nanoTime.getAsLong() - connectedNanos >= SETTLING.toNanos();
    }

    synchronized void gatewayCame() {
        gatewayCame = true;
    }

    synchronized boolean isDue() {
        boolean worthAnotherLook = gatewayCame && completeness.coverage().equals(keyword(SurveyCoverage.NOTHING_FOUND));
        return worthAnotherLook || nanoTime.getAsLong() - dueNanos >= 0;
    }

    /** Gives the ticket to hand in with the result. */
    synchronized int begin() {
        gatewayCame = false;
        return epoch;
    }

    synchronized void finished(int ticket, SurveyResult result) {
        SurveyCoverage coverage = result.coverage();
        if (coverage != SurveyCoverage.LIST_CUT && !result.unread().isEmpty()) {
            failed(ticket, GatewayReader.explainUnread(result.unread()));
        } else {
            conclude(
                    ticket,
                    new Completeness(keyword(coverage), coverage.explanation()),
                    coverage == SurveyCoverage.LIST_CUT);
        }
    }

    synchronized void failed(int ticket, String why) {
        conclude(ticket, new Completeness(Completeness.UNREAD, why), true);
    }

    private void conclude(int ticket, Completeness found, boolean soonAgain) {
        if (ticket != epoch) {
            return;
        }
        completeness = found;
        dueNanos = nanoTime.getAsLong() + (soonAgain ? retry : PERIOD).toNanos();
        retry = !soonAgain ? FIRST_RETRY : retry.multipliedBy(2).compareTo(PERIOD) < 0 ? retry.multipliedBy(2) : PERIOD;
    }

    private static String keyword(SurveyCoverage coverage) {
        return coverage.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
