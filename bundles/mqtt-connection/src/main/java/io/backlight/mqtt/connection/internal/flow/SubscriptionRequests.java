package io.backlight.mqtt.connection.internal.flow;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Subscription;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.protocol.BrokerAnswer;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks for one link's subscriptions, and sees that each request gets an answer in time. Thread-safe. */
public final class SubscriptionRequests {
    static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    static final Duration LONGEST_RETRY = Duration.ofSeconds(30);

    /** After so many requests without an answer, a new link is the last remedy. */
    static final int MAX_UNANSWERED = 5;

    private static final Log LOG = Log.of(SubscriptionRequests.class);

    /** AWS IoT Core takes no more. */
    private static final int MAX_FILTERS_PER_PACKET = 8;

    /** The link below. Its methods only queue, and return the packet id. */
    public interface Wire {
        int subscribe(List<String> filters, boolean retained) throws IOException;

        int unsubscribe(List<String> filters) throws IOException;

        void unanswered();
    }

    /** {@code answers} gets one for each filter, or fewer if the broker fails to give them. */
    private record Asked(List<String> filters, boolean subscribe, CompletableFuture<List<BrokerAnswer>> answers) {}

    private record Refused(List<String> filters, boolean alone, BrokerAnswer answer, long atNanos) {}

    private final Wire wire;
    private final Lane lane;
    private final BrokerSettings settings;
    private final Quarantine quarantine;
    private final Map<Integer, Asked> asked = new LinkedHashMap<>();
    private final Set<String> wanted = ConcurrentHashMap.newKeySet();
    private @Nullable Refused lastRefused;
    private int unanswered;
    private volatile boolean closed;

    public SubscriptionRequests(Wire wire, Lane lane, BrokerSettings settings, Quarantine quarantine) {
        this.wire = wire;
        this.lane = lane;
        this.settings = settings;
        this.quarantine = quarantine;
    }

    /** Asks once, and completes with the answers in the filters' order. */
    public CompletableFuture<List<Subscription>> subscribe(List<String> filters) {
        Map<String, Subscription> results = new ConcurrentHashMap<>();
        List<List<String>> packets = new ArrayList<>();
        List<String> ordinary = new ArrayList<>();
        for (String filter : filters) {
            BrokerAnswer barred = quarantine.barred(filter, 0);
            if (barred != null) {
                results.put(filter, result(filter, barred));
            } else if (quarantine.isSuspect(filter)) {
                packets.add(List.of(filter));
            } else {
                ordinary.add(filter);
            }
        }
        packets.addAll(0, inPackets(ordinary));
        return CompletableFuture.allOf(packets.stream()
                        .map(some -> send(some, true, true).thenAccept(answers -> {
                            for (int i = 0; i < some.size(); i++) {
                                results.put(
                                        some.get(i), result(some.get(i), i < answers.size() ? answers.get(i) : null));
                            }
                        }))
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> filters.stream()
                        .map(filter -> Objects.requireNonNull(results.get(filter)))
                        .toList());
    }

    /** Asks once, logs nothing, and completes with the reason codes: fewer than the filters if any is unanswered. */
    public CompletableFuture<List<Integer>> subscribeForCodes(List<String> filters, boolean retained) {
        CompletableFuture<List<Integer>> all = CompletableFuture.completedFuture(List.of());
        for (List<String> some : inPackets(filters)) {
            all = all.thenCombine(
                    send(some, true, retained),
                    (earlier, answers) -> Stream.concat(
                                    earlier.stream(), answers.stream().map(BrokerAnswer::code))
                            .toList());
        }
        return all;
    }

    public void keepSubscribed(List<String> filters, Consumer<List<Subscription>> onAnswer) {
        wanted.addAll(filters);
        var unused = subscribe(filters).thenAccept(first -> answered(null, first, FIRST_RETRY, onAnswer));
    }

    /** Completes with whether the broker answered. */
    public CompletableFuture<Boolean> unsubscribe(List<String> filters) {
        filters.forEach(wanted::remove);
        CompletableFuture<Boolean> all = CompletableFuture.completedFuture(true);
        for (List<String> some : inPackets(filters)) {
            all = all.thenCombine(send(some, false, false), (earlier, answers) -> earlier && !answers.isEmpty());
        }
        return all;
    }

    public void acknowledged(int packetId, List<BrokerAnswer> answers) {
        Asked request;
        synchronized (this) {
            request = asked.remove(packetId);
            if (request != null && request.subscribe()) {
                remember(request.filters(), answers);
            }
        }
        if (request != null) {
            request.answers().complete(answers);
        }
    }

    /**
     * Looks for the filter over which the broker ended the link: one that it had just refused or, if it gave a reason,
     * one that it had not answered. Returns whether there is such a one.
     */
    public synchronized boolean blame(BrokerAnswer ending) {
        Refused culprit = lastRefused;
        if (culprit == null || lane.nanoTime() - culprit.atNanos() >= RecentRefusals.AFTERMATH.toNanos()) {
            culprit = asked.values().stream()
                    .filter(request -> request.subscribe() && ReasonCodes.blamesAPacket(ending.code()))
                    .map(request ->
                            new Refused(request.filters(), request.filters().size() == 1, ending, 0))
                    .findFirst()
                    .orElse(null);
        }
        if (culprit == null) {
            return false;
        }
        for (String filter : culprit.filters()) {
            if (culprit.alone() && quarantine.isSuspect(filter)) {
                quarantine.bar(filter, 0, culprit.answer());
            }
            quarantine.suspect(filter);
        }
        return true;
    }

    public void close() {
        List<Asked> left;
        synchronized (this) {
            closed = true;
            left = List.copyOf(asked.values());
            asked.clear();
        }
        left.forEach(request -> request.answers().complete(List.of()));
    }

    private void remember(List<String> filters, List<BrokerAnswer> answers) {
        List<String> refused = new ArrayList<>();
        for (int i = 0; i < Math.min(filters.size(), answers.size()); i++) {
            if (answers.get(i).isFailure()) {
                refused.add(filters.get(i));
                lastRefused = new Refused(refused, filters.size() == 1, answers.get(i), lane.nanoTime());
            } else {
                quarantine.clear(filters.get(i));
            }
        }
    }

    private void answered(
            @Nullable List<Subscription> before,
            List<Subscription> now,
            Duration pause,
            Consumer<List<Subscription>> onAnswer) {
        if (closed) {
            return;
        }
        if (!now.equals(before)) {
            onAnswer.accept(now);
        }
        if (now.stream().allMatch(Subscription::granted)) {
            return;
        }
        Duration next = Collections.min(List.of(pause.multipliedBy(2), LONGEST_RETRY));
        lane.schedule(Lane.Priority.COMMAND, pause.toNanos(), () -> {
            List<String> missing = now.stream()
                    .filter(one -> !one.granted() && wanted.contains(one.filter()))
                    .map(Subscription::filter)
                    .toList();
            if (!missing.isEmpty()) {
                var unused = subscribe(missing).thenAccept(again -> answered(now, merged(now, again), next, onAnswer));
            }
        });
    }

    private static List<Subscription> merged(List<Subscription> all, List<Subscription> newer) {
        Map<String, Subscription> byFilter = new HashMap<>();
        newer.forEach(one -> byFilter.put(one.filter(), one));
        return all.stream().map(one -> byFilter.getOrDefault(one.filter(), one)).toList();
    }

    private synchronized CompletableFuture<List<BrokerAnswer>> send(
            List<String> filters, boolean subscribe, boolean retained) {
        if (closed) {
            return CompletableFuture.completedFuture(List.of());
        }
        try {
            Asked request = new Asked(filters, subscribe, new CompletableFuture<>());
            int packetId = subscribe ? wire.subscribe(filters, retained) : wire.unsubscribe(filters);
            asked.put(packetId, request);
            Lane.Timer deadline = lane.schedule(
                    Lane.Priority.COMMAND, settings.answerTimeout().toNanos(), () -> overdue(packetId));
            var unused = request.answers().thenRun(deadline::cancel);
            return request.answers();
        } catch (IOException linkDown) {
            return CompletableFuture.completedFuture(List.of());
        } catch (IllegalArgumentException e) {
            BrokerAnswer invalid = new BrokerAnswer(ReasonCodes.TOPIC_INVALID, "; " + e.getMessage());
            return CompletableFuture.completedFuture(Collections.nCopies(filters.size(), invalid));
        }
    }

    private void overdue(int packetId) {
        if (++unanswered >= MAX_UNANSWERED) {
            wire.unanswered();
        }
        acknowledged(packetId, List.of());
    }

    private Subscription result(String filter, @Nullable BrokerAnswer answer) {
        if (answer != null && !answer.isFailure()) {
            return new Subscription(filter, true, "");
        }
        String reason =
                answer == null ? "no answer within " + settings.answerTimeout().toSeconds() + " s" : answer.toString();
        if (!closed) {
            LOG.about(settings.name() + " " + filter)
                    .warn(settings.name() + ": the broker refused the subscription to " + filter + ": " + reason);
        }
        return new Subscription(filter, false, reason);
    }

    private static List<List<String>> inPackets(List<String> filters) {
        return IntStream.iterate(0, from -> from < filters.size(), from -> from + MAX_FILTERS_PER_PACKET)
                .mapToObj(from ->
                        List.copyOf(filters.subList(from, Math.min(filters.size(), from + MAX_FILTERS_PER_PACKET))))
                .toList();
    }
}
