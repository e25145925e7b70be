package io.backlight.mqtt.connection.internal.expiry;

import io.backlight.api.bus.Lane;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Raises and clears {@code certificate-expiring} for each open connection. The journal knows what stands, so neither a
 * restart nor a hot swap raises it twice. Any thread may call it; the work is done on the lane.
 */
public final class ExpiryEvents {
    static final Duration PERIOD = Duration.ofSeconds(5);

    /** A connection that stays closed for this long was deleted, and is not just starting. */
    static final Duration ABSENCE = Duration.ofMinutes(1);

    private static final Log LOG = Log.of(ExpiryEvents.class);
    private static final Fault FAULT = Fault.of(FaultType.CERTIFICATE_EXPIRING);

    private final Lane lane;
    private final InstantSource wallClock;
    private final Map<String, WatchedCertificate> bySource = new HashMap<>();
    private final Map<String, Long> absentSinceNanos = new HashMap<>();
    private @Nullable Journal journal;
    private Lane.Timer next = () -> {};
    private boolean appending;

    public ExpiryEvents(Lane lane, InstantSource wallClock) {
        this.lane = lane;
        this.wallClock = wallClock;
    }

    /** Writes to this journal from now on; null for none. */
    public void use(@Nullable Journal present) {
        change(() -> journal = present);
    }

    /** Watches a connection's certificate, if it has one, until what is returned is run. */
    public Runnable watch(BrokerSettings settings) {
        // backlight.mqtt-main becomes mqtt:main.
        String source = settings.name().replaceFirst("^backlight\\.", "").replaceFirst("-", ":");
        WatchedCertificate certificate = new WatchedCertificate(settings);
        change(() -> bySource.put(source, certificate));
        return () -> change(() -> bySource.remove(source, certificate));
    }

    private void change(Runnable step) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            step.run();
            check();
        });
    }

    private void check() {
        next.cancel();
        Journal current = journal;
        if (current == null) {
            return;
        }
        next = lane.schedule(Lane.Priority.COMMAND, PERIOD.toNanos(), this::check);
        if (appending) {
            return;
        }
        Set<String> standing = current.standing().stream()
                .filter(occurrence -> occurrence.fault().equals(FAULT))
                .map(occurrence -> Objects.requireNonNull(occurrence.source()))
                .collect(Collectors.toSet());
        List<Occurrence> news = news(standing);
        if (!news.isEmpty()) {
            appending = true;
            var unused = current.append(news, Map.of())
                    .whenComplete((nothing, failure) -> lane.execute(Lane.Priority.COMMAND, () -> appending = false));
        } else if (standing.isEmpty() && bySource.values().stream().noneMatch(WatchedCertificate::isConfigured)) {
            next.cancel();
        }
    }

    private List<Occurrence> news(Set<String> standing) {
        List<Occurrence> news = new ArrayList<>();
        bySource.forEach((source, certificate) -> certificate
                .examine(wallClock.instant())
                .filter(finding -> finding.expiring() != standing.contains(source))
                .ifPresent(finding -> news.add(event(source, finding.expiring(), finding.detail()))));
        absentSinceNanos.keySet().removeIf(source -> bySource.containsKey(source) || !standing.contains(source));
        for (String source : standing) {
            if (!bySource.containsKey(source)
                    && lane.nanoTime() - absentSinceNanos.computeIfAbsent(source, absent -> lane.nanoTime())
                            >= ABSENCE.toNanos()) {
                news.add(event(source, false, "the connection is no longer in use"));
            }
        }
        return news;
    }

    private Occurrence event(String source, boolean raised, String detail) {
        if (raised) {
            LOG.warn(source + ": " + detail);
        } else {
            LOG.info(source + ": " + detail);
        }
        Instant now = wallClock.instant();
        return (raised ? Occurrence.raised(now, null, FAULT) : Occurrence.cleared(now, null, FAULT))
                .withSource(source)
                .withDetail(detail);
    }
}
