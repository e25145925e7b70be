package io.backlight.mqtt.connection.internal;

import io.backlight.api.bus.Lane;

/** One of a connection's servers, and what is remembered of it from one link to the next. */
record ServerState(BrokerUrl url, Quarantine topics, Quarantine filters) {
    static ServerState of(BrokerUrl url, Lane lane) {
        return new ServerState(url, new Quarantine(lane::nanoTime), new Quarantine(lane::nanoTime));
    }
}
