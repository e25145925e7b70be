package io.backlight.ambient.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Raises and clears a sensor's {@code sensor-silent} event. A note in the journal says whether it is raised, so neither
 * a restart nor a hot swap raises it twice or leaves it standing. Confined to the lane.
 */
final class SilenceEvents {
    private static final Log LOG = Log.of(SilenceEvents.class);
    private static final Duration RETRY = Duration.ofSeconds(5);
    private static final String NOTE_PREFIX = "ambient:";

    private final String sensor;
    private final Lane lane;
    private final InstantSource wallClock;
    private @Nullable Journal journal;
    private @Nullable Occurrence wanted;
    private boolean noted;
    private boolean appending;

    SilenceEvents(String sensor, Lane lane, InstantSource wallClock) {
        this.sensor = sensor;
        this.lane = lane;
        this.wallClock = wallClock;
    }

    /** The sensors whose event the journal has as raised. */
    static Set<String> silentIn(Journal journal) {
        return journal.notes().keySet().stream()
                .filter(key -> key.startsWith(NOTE_PREFIX))
                .map(key -> key.substring(NOTE_PREFIX.length()))
                .collect(Collectors.toSet());
    }

    /** Takes the journal that there is now, if any, and returns whether that has the event as raised. */
    boolean use(@Nullable Journal present) {
        journal = present;
        noted = present != null && present.notes().containsKey(noteKey());
        catchUp();
        return noted;
    }

    /** The reason is null for a sensor that gives values. */
    void silenceChanged(@Nullable String reason) {
        String subject = "light sensor " + Text.quote(sensor);
        if (reason == null && wanted != null && wanted.raised()) {
            LOG.info("The " + subject + " gives values again");
        }
        wanted = reason == null
                ? event(false, subject + " gives values again")
                : event(true, subject + " is silent: " + reason);
        catchUp();
    }

    /** Clears the event of a sensor whose configuration is deleted. For use once the lane has stopped. */
    void sensorDeleted() {
        if (journal != null && (noted || appending)) {
            retire(journal);
        }
    }

    /** Clears the event, which the caller knows to be raised, of a sensor that has no configuration. */
    CompletionStage<Void> retire(Journal from) {
        return from.append(
                List.of(event(false, "light sensor " + Text.quote(sensor) + " is no longer configured")),
                Map.of(noteKey(), ""));
    }

    private void catchUp() {
        Occurrence event = wanted;
        if (journal == null || appending || event == null || event.raised() == noted) {
            return;
        }
        appending = true;
        journal.append(List.of(event), Map.of(noteKey(), event.raised() ? "silent" : ""))
                .whenComplete((nothing, failure) ->
                        lane.schedule(Lane.Priority.COMMAND, failure == null ? 0 : RETRY.toNanos(), () -> {
                            appending = false;
                            if (failure == null) {
                                noted = event.raised();
                            }
                            catchUp();
                        }));
    }

    private Occurrence event(boolean raised, String detail) {
        Fault fault = Fault.of(FaultType.SENSOR_SILENT);
        Instant now = wallClock.instant();
        return (raised ? Occurrence.raised(now, null, fault) : Occurrence.cleared(now, null, fault))
                .withSource(noteKey())
                .withDetail(detail);
    }

    private String noteKey() {
        return NOTE_PREFIX + sensor;
    }
}
