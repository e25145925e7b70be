package io.backlight.mqtt.bridge.internal.timing;

import io.backlight.api.bus.Lane;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One bridge's use of a lane that outlasts it: once closed, none of that bridge's tasks runs. */
public final class ClosableLane implements Lane {
    private final Lane lane;
    private final Set<Timer> timers = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    public ClosableLane(Lane lane) {
        this.lane = lane;
    }

    public void close() {
        closed = true;
        timers.forEach(Timer::cancel);
    }

    @Override
    public void execute(Priority priority, Runnable task) {
        lane.execute(priority, () -> runUnlessClosed(task));
    }

    @Override
    public Timer schedule(Priority priority, long delayNanos, Runnable task) {
        Tracked timer = new Tracked();
        timers.add(timer);
        timer.below = lane.schedule(priority, delayNanos, () -> {
            timers.remove(timer);
            runUnlessClosed(task);
        });
        return timer;
    }

    @Override
    public long nanoTime() {
        return lane.nanoTime();
    }

    @Override
    public void pause(long nanos) {
        lane.pause(nanos);
    }

    private void runUnlessClosed(Runnable task) {
        if (!closed) {
            task.run();
        }
    }

    private final class Tracked implements Timer {
        private volatile Timer below = () -> {};

        @Override
        public void cancel() {
            timers.remove(this);
            below.cancel();
        }
    }
}
