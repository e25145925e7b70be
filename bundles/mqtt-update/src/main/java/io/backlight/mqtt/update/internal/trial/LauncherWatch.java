package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.InstalledUpdate;
import io.backlight.api.bus.Lane;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Follows the launcher while it has an attempt under way, and does nothing in between. Confined to the lane. */
public final class LauncherWatch {
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private final LauncherClient launcher;
    private final Lane lane;
    private final TrialJudge judge;
    private final ResultEvents events;
    private final Consumer<Optional<InstalledUpdate>> onRunning;
    private Lane.Timer next = () -> {};

    public LauncherWatch(
            LauncherClient launcher,
            Lane lane,
            TrialJudge judge,
            ResultEvents events,
            Consumer<Optional<InstalledUpdate>> onRunning) {
        this.launcher = launcher;
        this.lane = lane;
        this.judge = judge;
        this.events = events;
        this.onRunning = onRunning;
    }

    public void look() {
        LauncherStatus status = launcher.status();
        next.cancel();
        if (status.isBusy()) {
            next = lane.schedule(Lane.Priority.COMMAND, INTERVAL.toNanos(), this::look);
        }
        onRunning.accept(status.running());
        if (status.onTrial()) {
            judge.look(status);
        } else {
            events.catchUp();
        }
    }
}
