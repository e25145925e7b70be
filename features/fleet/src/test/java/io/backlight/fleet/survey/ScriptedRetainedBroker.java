package io.backlight.fleet.survey;

import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.SurveyLink;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Retained messages behind the limits and habits of various brokers, on fake time. */
final class ScriptedRetainedBroker implements SurveyLink {
    final NavigableMap<String, String> retained = new TreeMap<>();
    final List<String> answersRollCall = new ArrayList<>();
    final List<Long> spreadsMillis = new ArrayList<>();
    final Set<String> subscribed = new HashSet<>();
    int queueLimit = 1000;
    int subscriptionLimit = 50;
    boolean wildcardsWork = true;
    Predicate<String> forbidden = filter -> false;
    Predicate<String> dropped = topic -> false;
    Runnable afterSubscribing = () -> {};

    private final Deque<Received> queue = new ArrayDeque<>();
    private long nanos;
    private int cutAtBytes = Integer.MAX_VALUE;

    /** How much has been handed to the client. */
    long deliveredBytes;

    void addGateways(int gateways, int displays) {
        for (int number = 0; number < gateways; number++) {
            String prefix = "r/gw" + number;
            retained.put(prefix + "/status", "online");
            retained.put(
                    prefix + "/info",
                    IntStream.range(0, displays)
                            .mapToObj(display -> "{\"name\":\"d" + display + "\"}")
                            .collect(Collectors.joining(",", "{\"displays\":[", "]}")));
            for (int display = 0; display < displays; display++) {
                retained.put(prefix + "/display/d" + display + "/availability", "online");
                retained.put(prefix + "/display/d" + display + "/state", "{}");
            }
        }
    }

    @Override
    public List<Integer> subscribe(List<String> filters) {
        List<Integer> codes = filters.stream().map(this::subscribe).toList();
        afterSubscribing.run();
        return codes;
    }

    private int subscribe(String filter) {
        if (forbidden.test(filter)) {
            return 0x87;
        }
        if (subscribed.size() >= subscriptionLimit) {
            return 0x97;
        }
        subscribed.add(filter);
        String[] around = filter.split("\\+", -1);
        Map<String, String> near = retained.subMap(around[0], around[0] + "~");
        near.forEach((topic, payload) -> {
            if (around.length == 1 ? topic.equals(filter) : wildcardsWork && topic.endsWith(around[1])) {
                deliver(topic, payload, true);
            }
        });
        return 1;
    }

    @Override
    public void unsubscribe(List<String> filters) {
        filters.forEach(subscribed::remove);
    }

    /** A client keeps up with about 100 answers a second, beside what the queue holds. */
    @Override
    public Delivery publish(Message message) {
        long spread =
                JsonValue.parse(message.payload()).get("spreadMs").wholeNumber().orElseThrow();
        spreadsMillis.add(spread);
        answersRollCall.stream()
                .limit(queueLimit + spread / 10)
                .forEach(id ->
                        queue.add(received(message.request().responseTopic(), "{\"gateway\":\"" + id + "\"}", false)));
        return Delivery.ACCEPTED;
    }

    @Override
    public void cutPayloadsAt(int bytes) {
        cutAtBytes = bytes;
    }

    @Override
    public Optional<Received> next(Duration patience) {
        if (queue.isEmpty()) {
            nanos += patience.toNanos();
        }
        return Optional.ofNullable(queue.poll());
    }

    @Override
    public long nanoTime() {
        return nanos;
    }

    void deliver(String topic, String payload, boolean replayed) {
        if (queue.size() < queueLimit && !dropped.test(topic)) {
            String cut = payload.length() > cutAtBytes ? payload.substring(0, cutAtBytes + 1) : payload;
            deliveredBytes += cut.length();
            queue.add(received(topic, cut, replayed));
        }
    }

    private static Received received(String topic, String payload, boolean replayed) {
        return new Received(topic, payload.getBytes(StandardCharsets.UTF_8), replayed, null, null, null);
    }
}
