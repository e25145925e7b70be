package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.product.HubProcess;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the hub's events in the order in which it received them. Each must have the next {@code seq}. */
final class HubEvents {
    private final HubProcess hub;
    private final List<String> taken = new ArrayList<>();
    private final Set<String> journals = new HashSet<>();
    private Instant latest = Instant.EPOCH;
    private long seq;
    private boolean restored;

    HubEvents(HubProcess hub) {
        this.hub = hub;
    }

    /** The next journal counts on from where the backup stood. */
    void expectAnOlderSeq() {
        restored = true;
    }

    List<JsonNode> takeNew() {
        List<JsonNode> fresh = new ArrayList<>();
        for (JsonNode event : since(latest)) {
            if (taken.lastIndexOf(keyOf(event)) < 0) {
                checkSeq(event);
                taken.add(keyOf(event));
                latest = Instant.parse(event.path("received").asText());
                fresh.add(event);
            }
        }
        return fresh;
    }

    int count() {
        return taken.size();
    }

    /** Reads the whole history again, which must have each event once, and no gap by the hub's own account. */
    void checkWhole() {
        assertThat(since(Instant.EPOCH).stream().map(HubEvents::keyOf).toList())
                .as("the hub's history")
                .startsWith(taken.toArray(String[]::new))
                .doesNotHaveDuplicates();
        Jsons.assertMatches(hub.get("/api/summary"), "{'gaps':0,'skippedMessages':0}");
    }

    private void checkSeq(JsonNode event) {
        long next = event.path("seq").asLong();
        if (journals.add(event.path("journal").asText()) && restored) {
            restored = false;
            assertThat(next).as("the seq of %s", event).isLessThanOrEqualTo(seq + 1);
        } else {
            assertThat(next).as("the seq of %s", event).isEqualTo(seq + 1);
        }
        seq = next;
    }

    private List<JsonNode> since(Instant time) {
        List<JsonNode> events = new ArrayList<>(hub.all("/api/events?since=" + time));
        Collections.reverse(events);
        return events;
    }

    private static String keyOf(JsonNode event) {
        return event.path("journal").asText() + "/" + event.path("seq");
    }
}
