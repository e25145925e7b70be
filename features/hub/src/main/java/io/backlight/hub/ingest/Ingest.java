package io.backlight.hub.ingest;

import io.backlight.fleet.BrokerOptions;
import io.backlight.hub.db.Database;
import io.backlight.hub.ingest.LiveFeed.FeedPlan;
import io.backlight.hub.store.FleetStore;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import io.backlight.hub.store.GapTracker;
import io.backlight.hub.store.HubDirectory;
import io.backlight.hub.store.RetentionPolicy;
import io.backlight.support.log.Log;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jdbi.v3.core.JdbiException;

/**
 * Keeps the database up with the fleet. Thread-safe.
 *
 * <p>Events and states come through a persistent session, which hubs on one database share. Status, info and
 * availability carry no time by which they could be put in order again, so every hub hears all of them, and only live.
 * What was said before the hub listened is read from the retained messages.
 */
public final class Ingest implements AutoCloseable {
    private static final Log LOG = Log.of(Ingest.class);
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration SILENT_DATABASE = Duration.ofSeconds(10);

    /** Examining gaps may take one part in this many of the time. */
    private static final int GAP_PAUSE_FACTOR = 20;

    private final BrokerOptions broker;
    private final Database database;
    private final String fleetId;
    private final FeedPlan sessionPlan;
    private final IngestCounters counters;
    private final BatchWriter writer;
    private final LiveFeed session;
    private final LiveFeed presence;
    private final FleetSurveyor surveyor;
    private final SessionCollector collector;
    private final HubDirectory hubs;
    private final SurveySchedule schedule = new SurveySchedule(System::nanoTime);
    private final WorkerThreads workers = new WorkerThreads();
    private final InstantSource clock = InstantSource.system();
    private volatile long databaseAnsweredNanos = System.nanoTime();
    private volatile long steadySinceNanos = System.nanoTime();
    private volatile boolean databaseFailed;
    private volatile List<String> absentHubs = List.of();

    /**
     * Connects to nothing until it is started.
     *
     * @param name tells this hub from others on the same database
     */
    public Ingest(BrokerOptions broker, Database database, String name, PrometheusRegistry registry) {
        this.broker = broker;
        this.database = database;
        String root = broker.root();
        fleetId = "hub-" + Integer.toUnsignedString((database.id() + root).hashCode(), 36);
        sessionPlan = new FeedPlan(
                database.isShared() ? fleetId + "-" + name : fleetId,
                MessageDecoder.LONGEST_WAIT,
                List.of(root + "/+/events", root + "/+/display/+/state"),
                database.isShared() ? fleetId : "");
        FeedPlan presencePlan = new FeedPlan(
                sessionPlan.clientId() + ":live",
                Duration.ZERO,
                List.of(root + "/+/status", root + "/+/info", root + "/+/display/+/availability"),
                "");
        FleetStore store = new FleetStore(database, clock);
        counters = new IngestCounters(registry);
        writer = new BatchWriter(
                updates -> counters.stored(updates, store.store(updates)),
                Duration.ofMillis(500),
                schedule::fellBehind);
        MessageIntake intake = new MessageIntake(broker, writer, counters, clock);
        session = new LiveFeed(intake, sessionPlan, true, schedule::reconnected, updates -> {});
        presence = new LiveFeed(intake, presencePlan, false, schedule::reconnected, this::notePresence);
        surveyor = new FleetSurveyor(broker, intake, writer, store, counters);
        collector = new SessionCollector(intake, writer);
        hubs = new HubDirectory(database, clock);
    }

    public void start(RetentionPolicy retention) {
        if (database.isShared()) {
            // Before the session exists, so that no session is ever unknown to the other hubs.
            hubs.sign(sessionPlan.clientId());
            workers.repeat("collecting", TICK, this::collectAbsentHubs);
        }
        GapTracker gaps = new GapTracker(database, clock);
        workers.repeat("writing", Duration.ZERO, writer::writeNext);
        workers.repeat("session", Duration.ZERO, session::listenOnce);
        workers.repeat("presence", Duration.ZERO, presence::listenOnce);
        workers.repeat("survey", Duration.ofMillis(200), this::surveyIfDue);
        workers.repeat("heartbeat", TICK, this::checkDatabase);
        workers.repeat("retention", Duration.ofMinutes(10), () -> retention.apply(database, clock.instant()));
        workers.repeat("gaps", TICK, () -> {
            long startNanos = System.nanoTime();
            gaps.examine();
            long pauseNanos = (System.nanoTime() - startNanos) * GAP_PAUSE_FACTOR;
            TimeUnit.NANOSECONDS.sleep(Math.min(pauseNanos, TimeUnit.SECONDS.toNanos(20)));
        });
    }

    /** Why the broker is not heard, if so. */
    public Optional<String> brokerProblem() {
        return session.problem().or(presence::problem);
    }

    /** Of the certificate with which it logs in to the broker, if any. */
    public Optional<Instant> certificateEnd() {
        return broker.certificateEnd();
    }

    public boolean hasDatabase() {
        return writer.isWorking()
                && !databaseFailed
                && System.nanoTime() - databaseAnsweredNanos < SILENT_DATABASE.toNanos();
    }

    /** As far as the broker's side tells; the database may know of gateways that are only partly heard. */
    public Completeness completeness() {
        Optional<String> deaf = brokerProblem();
        List<String> absent = absentHubs;
        if (deaf.isPresent()) {
            return new Completeness("disconnected", deaf.get());
        }
        if (!hasDatabase()) {
            return new Completeness("disconnected", "the hub cannot write to its database; its log says why");
        }
        if (!absent.isEmpty()) {
            return new Completeness(
                    "reading", "the hub " + absent.get(0) + " is gone, and its messages have yet to be collected");
        }
        return schedule.completeness();
    }

    public long uncommittedMessages() {
        return writer.uncommitted();
    }

    public long skippedMessages() {
        return counters.skipped();
    }

    /** What was not committed was not acknowledged, and the broker sends it again. */
    @Override
    public void close() {
        workers.close();
    }

    private void notePresence(List<FleetUpdate> updates) {
        if (updates.stream().anyMatch(StatusUpdate.class::isInstance)) {
            schedule.gatewayCame();
        }
    }

    private void surveyIfDue() throws IOException, InterruptedException {
        String clientId = sessionPlan.clientId() + ":read";
        if (brokerProblem().isPresent() || !hasDatabase()) {
            return;
        }
        if (!schedule.isDue()) {
            surveyor.settleDoubts(clientId);
            return;
        }
        Completeness before = schedule.completeness();
        int ticket = schedule.begin();
        try {
            schedule.finished(ticket, surveyor.survey(clientId, schedule.brokerIsSettled()));
        } catch (IOException | JdbiException e) {
            schedule.failed(ticket, "the fleet could not be read: " + Database.describe(e));
        }
        Completeness now = schedule.completeness();
        if (!now.equals(before) && now.isComplete()) {
            LOG.info("has read the whole fleet");
        } else if (!now.equals(before)) {
            LOG.warn("incomplete: " + now.reason());
        }
    }

    private void checkDatabase() {
        try {
            if (!database.isShared()) {
                database.read(sql -> sql.createQuery("SELECT id FROM installation")
                        .mapTo(String.class)
                        .one());
            } else {
                if (session.problem().isEmpty()) {
                    hubs.sign(sessionPlan.clientId());
                }
                absentHubs = hubs.absent(fleetId + "-").stream()
                        .filter(id -> !id.equals(sessionPlan.clientId()))
                        .toList();
            }
            databaseAnsweredNanos = System.nanoTime();
            databaseFailed = false;
        } catch (JdbiException e) {
            databaseFailed = true;
            throw e;
        }
    }

    /** After an outage every hub looks gone, until it has had time to sign. */
    private void collectAbsentHubs() throws IOException, InterruptedException {
        if (!hasDatabase() || brokerProblem().isPresent()) {
            steadySinceNanos = System.nanoTime();
        }
        if (System.nanoTime() - steadySinceNanos < HubDirectory.ABSENCE.toNanos() / 2) {
            return;
        }
        for (String clientId : absentHubs) {
            if (hubs.claim(clientId)) {
                collector.collect(new FeedPlan(
                        clientId, sessionPlan.sessionExpiry(), sessionPlan.filters(), sessionPlan.shareName()));
                // Its queue may have overflowed, or held states from before a gateway's clock was set back.
                schedule.fellBehind();
                hubs.remove(clientId);
            }
        }
    }
}
