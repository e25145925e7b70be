package io.backlight.itests.harness.server;

import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import java.util.Map;
import java.util.stream.Collectors;

/** Looks at what a broker retains. */
public final class Retained {
    private Retained() {}

    /** Payloads by topic. A message of our own marks the end of those that a new subscription is sent. */
    public static Map<String, String> at(Broker broker) {
        try (TestClient client = TestClient.connect(broker.url(), "#")) {
            client.publish("end", "end");
            client.await("end", "end");
            return client.received(0, "#").stream()
                    .filter(each -> each.message().isRetained())
                    .collect(Collectors.toMap(ReceivedMessage::topic, ReceivedMessage::text, (older, newer) -> newer));
        }
    }
}
