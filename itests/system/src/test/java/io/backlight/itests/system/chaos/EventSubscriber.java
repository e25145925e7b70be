package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Received;
import io.backlight.itests.harness.TestClient;
import java.util.ArrayList;
import java.util.List;

/** A consumer of events with a lasting session, which drops duplicates by {@code journal} and {@code seq}. */
final class EventSubscriber implements AutoCloseable {
    private final String url;
    private final String topic;
    private final List<JsonNode> events = new ArrayList<>();
    private TestClient client;
    private int taken;
    private int duplicates;

    EventSubscriber(String url, String topic) {
        this.url = url;
        this.topic = topic;
        connect();
    }

    TestClient client() {
        return client;
    }

    void connect() {
        client = new TestClient(url, "chaos", options -> {
            options.setCleanStart(false);
            options.setSessionExpiryInterval(3600L);
        });
        client.subscribe(topic);
        taken = 0;
    }

    /** The display's events so far, such as {@code channel-failed raised 3}. */
    List<String> eventsOf(String display) {
        return events().stream()
                .filter(event -> event.path("display").asText().equals(display))
                .map(event -> (event.path("type").asText() + " "
                                + event.path("state").asText() + " " + event.path("channel"))
                        .strip())
                .toList();
    }

    /** All events so far. Each must have the next {@code seq}, or be an exact repeat. */
    List<JsonNode> events() {
        List<Received> all = client.received(0, topic);
        for (Received message : all.subList(taken, all.size())) {
            JsonNode event = message.json();
            int seq = event.path("seq").asInt();
            if (seq <= events.size()) {
                assertThat(event).as("a repeated event").isEqualTo(events.get(seq - 1));
                duplicates++;
            } else {
                assertThat(seq).as("the seq of %s", event).isEqualTo(events.size() + 1);
                assertThat(event.has("display") || event.path("type").asText().equals("bus-noisy"))
                        .as("no loss: %s", event)
                        .isTrue();
                events.add(event);
            }
        }
        taken = all.size();
        return events;
    }

    int duplicates() {
        return duplicates;
    }

    @Override
    public void close() {
        client.close();
        events();
    }
}
