package io.backlight.hub.ingest;

import io.backlight.api.Text;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.EventUpdate;
import io.backlight.support.log.Log;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;

/** What this hub has taken in since it started. No label's value comes from a gateway unchecked. Thread-safe. */
final class IngestCounters {
    private static final Log LOG = Log.of(IngestCounters.class);
    private static final List<String> SEVERITIES = List.of("minor", "major", "critical", "other");

    private final Counter events;
    private final Counter duplicates;
    private final Counter skipped;

    IngestCounters(PrometheusRegistry registry) {
        events = counter("backlight_events_stored_total", "Events that this hub has stored")
                .labelNames("severity")
                .register(registry);
        duplicates = counter("backlight_events_duplicate_total", "Events that were stored already when they came")
                .register(registry);
        skipped = counter("backlight_messages_skipped_total", "Messages that could not be used")
                .labelNames("reason")
                .register(registry);
        SEVERITIES.forEach(events::initLabelValues);
        List.of("malformed", "oversized").forEach(skipped::initLabelValues);
    }

    void stored(List<FleetUpdate> batch, List<EventUpdate> added) {
        for (EventUpdate event : added) {
            events.labelValues(SEVERITIES.contains(event.severity()) ? event.severity() : "other")
                    .inc();
        }
        duplicates.inc(batch.stream().filter(EventUpdate.class::isInstance).count() - added.size());
    }

    void skipped(String topic, UnusableMessageException why) {
        String reason = why.isOversized() ? "oversized" : "malformed";
        skipped.labelValues(reason).inc();
        LOG.about(reason).warn("skipped a message on " + Text.quote(topic) + ": " + why.getMessage());
    }

    long skipped() {
        return skipped.labelValues("malformed").getLongValue()
                + skipped.labelValues("oversized").getLongValue();
    }

    private static Counter.Builder counter(String name, String help) {
        return Counter.builder().name(name).help(help).withoutExemplars();
    }
}
