package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;

/** Publishes again what has not changed, for those who have missed it. For use on the lane only. */
public record Reannouncer(BridgeTopics topics, LatestValuePublisher latest, TelemetryPublisher telemetry, Lane lane) {

    public void all() {
        latest.repeatWithin(topics.gateway());
        telemetry.askAll();
    }

    public void display(String name) {
        telemetry.ask(name);
        lane.schedule(Lane.Priority.COMMAND, TelemetryPublisher.DELAY.toNanos(), () -> {
            latest.repeat(topics.gateway("status"));
            latest.repeat(topics.display(name, "availability"));
            latest.repeat(topics.display(name, "state"));
        });
    }
}
