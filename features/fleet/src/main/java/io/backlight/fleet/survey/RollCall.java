package io.backlight.fleet.survey;

import io.backlight.api.Names;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.SurveyLink;
import io.backlight.support.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** Asks the gateways that are online to say their ids, each at a random moment within the time that it names. */
final class RollCall {
    /** No group can have this name, and every gateway already hears the topics of groups. */
    private static final String TOPIC = "/groups/@roll-call/set";

    private static final Duration FIRST_SPREAD = Duration.ofSeconds(1);
    private static final Duration MAX_SPREAD = Duration.ofSeconds(60);

    /** For the last answer to cross a slow link. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    /** AWS IoT Core delivers about 100 messages a second to one connection, and drops what piles up. */
    private static final Duration PER_ANSWER = Duration.ofMillis(15);

    private static final int MAX_CALLS = 4;

    private RollCall() {}

    /** The size of the fleet is not known at first, so a call that was answered too densely is made again, slower. */
    static Set<String> take(SurveyLink link, String root) throws IOException {
        String replies = root + "/replies/roll-call-" + UUID.randomUUID();
        Set<String> ids = new HashSet<>();
        if (link.subscribe(List.of(replies)).get(0) >= RetainedReader.FIRST_REFUSAL) {
            return ids;
        }
        Duration spread = FIRST_SPREAD;
        for (int call = 0; call < MAX_CALLS; call++) {
            boolean anyNew = ids.addAll(call(link, root, replies, spread));
            Duration needed = PER_ANSWER.multipliedBy(ids.size());
            if (!anyNew || needed.compareTo(spread) <= 0) {
                break;
            }
            Duration ample = needed.multipliedBy(call + 1L);
            spread = ample.compareTo(MAX_SPREAD) < 0 ? ample : MAX_SPREAD;
        }
        link.unsubscribe(List.of(replies));
        return ids;
    }

    private static Set<String> call(SurveyLink link, String root, String replies, Duration spread) throws IOException {
        Set<String> ids = new HashSet<>();
        Duration lasts = spread.plus(GRACE);
        byte[] request = Json.write(Map.of("spreadMs", spread.toMillis()));
        if (link.publish(new Message(root + TOPIC, request, 1, false, null, new Message.Request(replies, lasts)))
                != Delivery.ACCEPTED) {
            return ids;
        }
        long endNanos = link.nanoTime() + lasts.toNanos();
        while (true) {
            Optional<Received> next = link.next(Duration.ofNanos(Math.max(0, endNanos - link.nanoTime())));
            if (next.isEmpty()) {
                return ids;
            }
            String id = JsonValue.parse(next.get().payload()).get("gateway").text();
            if (next.get().topic().equals(replies) && Names.objection(id).isEmpty() && ids.add(id)) {
                endNanos = Math.max(endNanos, link.nanoTime() + GRACE.toNanos());
            }
        }
    }
}
