package io.backlight.fleet.survey;

import io.backlight.api.mqtt.Received;
import io.backlight.fleet.SurveyLink;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Fetches retained messages by subscribing and unsubscribing, a few filters at a time. */
final class RetainedReader {
    /** Reason codes from here up are refusals. */
    static final int FIRST_REFUSAL = 0x80;

    private static final int NOT_AUTHORIZED = 0x87;

    /** Within the 50 subscriptions of AWS IoT Core. A broker that allows fewer says so by refusing. */
    static final int FEW_FILTERS = 40;

    /** Each round waits for the broker twice, so where it may allow many, many are tried. */
    static final int MANY_FILTERS = 200;

    /**
     * One subscription.
     *
     * @param messages about how many it brings
     * @param isDone whether all that is expected is among the payloads, by topic
     */
    record Portion(String filter, long messages, Predicate<Map<String, byte[]>> isDone) {
        static Portion exact(String topic) {
            return new Portion(topic, 1, payloads -> payloads.containsKey(topic));
        }
    }

    /**
     * How much to ask for at once.
     *
     * @param quiet MQTT does not mark the last retained message; after such a pause no more are awaited
     */
    record Pace(int messages, Duration quiet) {
        static final Pace BRISK = new Pace(400, Duration.ofMillis(250));
        static final Pace PATIENT = new Pace(20, Duration.ofSeconds(2));

        /** For where silence is an answer. */
        static final Pace THOROUGH = new Pace(BRISK.messages, PATIENT.quiet);
    }

    private final SurveyLink link;
    private int filterLimit;

    RetainedReader(SurveyLink link, int filterLimit) {
        this.filterLimit = filterLimit;
        this.link = link;
    }

    /**
     * The newest payload of each topic. What the broker lacks, dropped or forbids is left out.
     *
     * @param maxBytes a longer payload is cut off one byte past this
     */
    Map<String, byte[]> read(List<Portion> portions, Pace pace, int maxBytes) throws IOException {
        link.cutPayloadsAt(maxBytes);
        Map<String, byte[]> payloads = new HashMap<>();
        Deque<Portion> waiting = new ArrayDeque<>(portions);
        while (!waiting.isEmpty()) {
            List<Portion> granted = subscribe(nextRound(waiting, pace), waiting);
            await(granted, payloads, pace.quiet());
            link.unsubscribe(granted.stream().map(Portion::filter).toList());
            // What a wildcard brings beside the expected has come before the broker's answer to that.
            for (Optional<Received> late = link.next(Duration.ZERO);
                    late.isPresent();
                    late = link.next(Duration.ZERO)) {
                payloads.put(late.get().topic(), late.get().payload());
            }
        }
        link.cutPayloadsAt(Integer.MAX_VALUE);
        return payloads;
    }

    private List<Portion> nextRound(Deque<Portion> waiting, Pace pace) {
        List<Portion> round = new ArrayList<>();
        long messages = 0;
        do {
            messages += waiting.getFirst().messages();
            round.add(waiting.removeFirst());
        } while (!waiting.isEmpty()
                && round.size() < filterLimit
                && messages + waiting.getFirst().messages() <= pace.messages());
        return round;
    }

    /** Puts back what was refused for being too many, and asks for fewer from then on. */
    private List<Portion> subscribe(List<Portion> round, Deque<Portion> waiting) throws IOException {
        List<Integer> codes = link.subscribe(round.stream().map(Portion::filter).toList());
        List<Portion> granted = new ArrayList<>();
        List<Portion> excess = new ArrayList<>();
        for (int i = 0; i < round.size(); i++) {
            if (codes.get(i) < FIRST_REFUSAL) {
                granted.add(round.get(i));
            } else if (codes.get(i) != NOT_AUTHORIZED) {
                excess.add(round.get(i));
            }
        }
        if (!excess.isEmpty() && !granted.isEmpty()) {
            filterLimit = granted.size();
            excess.forEach(waiting::addFirst);
        } else if (!excess.isEmpty() && round.size() > 1) {
            filterLimit = round.size() / 2;
            excess.forEach(waiting::addFirst);
        }
        return granted;
    }

    private void await(List<Portion> granted, Map<String, byte[]> payloads, Duration quiet) throws IOException {
        long endNanos = link.nanoTime() + quiet.toNanos();
        for (Portion portion : granted) {
            while (!portion.isDone().test(payloads)) {
                Optional<Received> next = link.next(Duration.ofNanos(Math.max(0, endNanos - link.nanoTime())));
                if (next.isEmpty()) {
                    return;
                }
                if (payloads.put(next.get().topic(), next.get().payload()) == null) {
                    endNanos = link.nanoTime() + quiet.toNanos();
                }
            }
        }
    }
}
