package io.backlight.mqtt.connection.internal.link;

import io.backlight.api.bus.Lane;
import io.backlight.mqtt.connection.internal.config.BrokerUrl;
import io.backlight.mqtt.connection.internal.flow.Quarantine;

/** One of a connection's servers, and what is remembered of it from one link to the next. */
public record ServerState(BrokerUrl url, Quarantine topics, Quarantine filters) {
    public static ServerState of(BrokerUrl url, Lane lane) {
        return new ServerState(url, new Quarantine(lane::nanoTime), new Quarantine(lane::nanoTime));
    }
}
