package io.backlight.itests.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import org.eclipse.paho.mqttv5.common.MqttMessage;

/** A message that a {@link TestClient} got. */
public record ReceivedMessage(String topic, MqttMessage message) {
    public String text() {
        return new String(message.getPayload(), StandardCharsets.UTF_8);
    }

    public JsonNode json() {
        return Jsons.strict(text());
    }

    /** Whether it is a JSON object that {@link Jsons#matches} the pattern or, for any other pattern, is that text. */
    public boolean matches(String pattern) {
        return pattern.startsWith("{")
                ? text().startsWith("{") && Jsons.matches(json(), Jsons.json(pattern))
                : text().equals(pattern);
    }

    @Override
    public String toString() {
        String text = text();
        return topic + (message.isRetained() ? " (retained) " : " ") + text.substring(0, Math.min(text.length(), 600));
    }
}
