package io.backlight.mqtt.sparkplug.internal.metric;

import io.backlight.api.Gateway;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.support.event.EventJson;
import io.backlight.support.json.Json;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The metrics of the node itself. */
public final class NodeMetrics {
    public static final String REBIRTH = "Node Control/Rebirth";

    private static final Metric EVENT = Metric.of("Event", Metric.Type.STRING, null);

    private NodeMetrics() {}

    public static List<Metric> atBirth(
            long bdSeq, Gateway gateway, List<Occurrence> standing, List<String> refusedFilters) {
        List<Metric> metrics = new ArrayList<>(List.of(
                bdSeq(bdSeq),
                Metric.flag(REBIRTH, false).writableIf(true),
                Metric.of("Properties/Version", Metric.Type.STRING, gateway.version()),
                EVENT,
                refusedSubscriptions(refusedFilters)));
        metrics.addAll(faults(standing));
        return metrics;
    }

    /** The faults that concern no single display, and what has them. */
    public static List<Metric> faults(List<Occurrence> standing) {
        return List.of(
                Metric.flag("Faults/Bus Noisy", has(standing, FaultType.BUS_NOISY)),
                Metric.flag("Faults/Sensor Silent", has(standing, FaultType.SENSOR_SILENT)),
                Metric.flag("Faults/Certificate Expiring", has(standing, FaultType.CERTIFICATE_EXPIRING)),
                Metric.of(
                        "Faults/Sources",
                        Metric.Type.STRING,
                        standing.stream().map(Occurrence::source).distinct().collect(Collectors.joining(", "))));
    }

    public static Metric refusedSubscriptions(List<String> filters) {
        return Metric.of("Refused Subscriptions", Metric.Type.STRING, String.join(", ", filters));
    }

    public static Metric bdSeq(long value) {
        return Metric.of("bdSeq", Metric.Type.INT64, value);
    }

    /** Any event, also one whose device is dead or deleted and so can be given no data. */
    public static Metric event(Event event, Gateway gateway) {
        return EVENT.withValue(new String(Json.write(EventJson.members(event, gateway.id())), StandardCharsets.UTF_8));
    }

    private static boolean has(List<Occurrence> standing, FaultType type) {
        return standing.stream().anyMatch(occurrence -> occurrence.fault().type() == type);
    }
}
