package io.backlight.mqtt.bridge.internal.timing;

import io.backlight.api.bus.Lane;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs a task on a lane a while after it is first asked for, once for however many askings. Thread-safe. */
public final class Debounce {
    private final Lane lane;
    private final Duration delay;
    private final Runnable task;
    private final AtomicBoolean asked = new AtomicBoolean();

    public Debounce(Lane lane, Duration delay, Runnable task) {
        this.lane = lane;
        this.delay = delay;
        this.task = task;
    }

    public void ask() {
        if (!asked.getAndSet(true)) {
            lane.schedule(Lane.Priority.COMMAND, delay.toNanos(), () -> {
                asked.set(false);
                task.run();
            });
        }
    }
}
