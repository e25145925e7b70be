package io.backlight.mqtt.sparkplug.internal.metric;

import io.backlight.mqtt.sparkplug.internal.payload.Metric;

import io.backlight.api.Gateway;
import io.backlight.api.journal.Event;
import io.backlight.support.event.EventJson;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The metrics of the node itself. */
public final class NodeMetrics {
    public static final String REBIRTH = "Node Control/Rebirth";

    private static final Metric EVENT = Metric.of("Event", Metric.Type.STRING, null);

    private NodeMetrics() {}

    public static List<Metric> atBirth(long bdSeq, Gateway gateway) {
        return List.of(
                bdSeq(bdSeq),
                Metric.flag(REBIRTH, false).writableIf(true),
                Metric.of("Properties/Version", Metric.Type.STRING, gateway.version()),
                EVENT);
    }

    public static Metric bdSeq(long value) {
        return Metric.of("bdSeq", Metric.Type.INT64, value);
    }

    /** Any event, also one whose device is dead or deleted and so can be given no data. */
    public static Metric event(Event event, Gateway gateway) {
        return EVENT.withValue(new String(Json.write(EventJson.members(event, gateway.id())), StandardCharsets.UTF_8));
    }
}
