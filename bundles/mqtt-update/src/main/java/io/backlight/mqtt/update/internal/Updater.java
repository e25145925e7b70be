package io.backlight.mqtt.update.internal;

import io.backlight.api.InstalledUpdate;
import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Bridge;
import io.backlight.mqtt.update.internal.config.UpdateSettings;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateRequest;
import io.backlight.mqtt.update.internal.transfer.IncomingPackage;
import io.backlight.mqtt.update.internal.trial.DisplayCheck;
import io.backlight.mqtt.update.internal.trial.LauncherClient;
import io.backlight.mqtt.update.internal.trial.LauncherWatch;
import io.backlight.mqtt.update.internal.trial.ResultEvents;
import io.backlight.mqtt.update.internal.trial.TrialJudge;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parts that run on the updater's lane, joined up. Thread-safe, but for {@link #serve}. */
final class Updater {
    /** How long the start of a package is kept for its sender to come back. */
    private static final Duration KEEP_PIECES = Duration.ofDays(1);

    private static final Duration SWEEP_INTERVAL = Duration.ofHours(1);

    /** Longer than the launcher watches a set after a start, in which time it may leave it unasked. */
    private static final int START_WATCH_SECONDS = 30;

    private final Lane lane;
    private final IncomingPackage incoming;
    private final InstantSource clock;
    private final TrialJudge judge;
    private final ResultEvents events;
    private final LauncherWatch watch;
    private final UpdateRequestHandler handler;

    Updater(
            LauncherClient launcher,
            Lane lane,
            DisplayCheck displays,
            Supplier<UpdateSettings> settings,
            InstantSource clock,
            Consumer<Optional<InstalledUpdate>> onRunning) {
        this.lane = lane;
        this.clock = clock;
        incoming = new IncomingPackage(launcher.status().staging().resolveSibling("incoming"));
        judge = new TrialJudge(launcher, displays, lane);
        events = new ResultEvents(launcher, lane);
        watch = new LauncherWatch(launcher, lane, judge, events, onRunning);
        handler = new UpdateRequestHandler(launcher, incoming, displays, settings, clock);
    }

    void start() {
        lane.execute(Lane.Priority.COMMAND, this::sweep);
        for (int second = 0; second <= START_WATCH_SECONDS; second += 2) {
            lane.schedule(Lane.Priority.COMMAND, TimeUnit.SECONDS.toNanos(second), watch::look);
        }
    }

    Lane lane() {
        return lane;
    }

    void connected(Bridge bridge) {
        lane.execute(Lane.Priority.COMMAND, () -> judge.connected(bridge));
    }

    void lost(Bridge bridge) {
        lane.execute(Lane.Priority.COMMAND, () -> judge.lost(bridge));
    }

    void use(@Nullable Journal journal) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            judge.journalPresent(journal != null);
            events.use(journal);
        });
    }

    /** On the lane. Gives the body of the reply. */
    Map<String, ?> serve(String bridge, UpdateRequest request) throws UpdateException {
        Map<String, ?> body = handler.serve(bridge, request);
        judge.heard(bridge);
        if (request.hasAttempt()) {
            lane.execute(Lane.Priority.COMMAND, watch::look);
        }
        return body;
    }

    private void sweep() {
        lane.schedule(Lane.Priority.COMMAND, SWEEP_INTERVAL.toNanos(), this::sweep);
        incoming.discardIfIdleSince(clock.instant().minus(KEEP_PIECES));
        watch.look();
    }
}
