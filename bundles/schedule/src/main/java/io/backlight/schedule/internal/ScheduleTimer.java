package io.backlight.schedule.internal;

import io.backlight.api.bus.Lane;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Tells a schedule's listeners when its next rule or leg of a fade is due. Timers run on monotonic time, so it also
 * looks at the wall clock at intervals, in case that was set. All but the constructor runs on the lane.
 */
final class ScheduleTimer {
    static final Duration CLOCK_CHECK = Duration.ofSeconds(1);

    private final ScheduleSource source;
    private final Lane lane;
    private final InstantSource wallClock;
    private final Duration clockCheck;
    private final long startNanos;
    private ScheduleSource.@Nullable Phase announced;
    private Lane.@Nullable Timer timer;

    ScheduleTimer(ScheduleSource source, Lane lane, InstantSource wallClock, Duration clockCheck) {
        this.source = source;
        this.lane = lane;
        this.wallClock = wallClock;
        this.clockCheck = clockCheck;
        startNanos = lane.nanoTime();
    }

    /** Looks now, and goes on looking until {@link #stop}. */
    void check() {
        stop();
        Instant now = wallClock.instant();
        ScheduleSource.Phase phase = source.phase(now, Duration.ofNanos(lane.nanoTime() - startNanos));
        Instant ends = phase.ends();
        Duration wait = ends == null || ends.isAfter(now.plus(clockCheck)) ? clockCheck : Duration.between(now, ends);
        timer = lane.schedule(Lane.Priority.COMMAND, wait.toNanos(), this::check);
        if (!phase.equals(announced)) {
            announced = phase;
            source.announce();
        }
    }

    void stop() {
        if (timer != null) {
            timer.cancel();
        }
    }
}
