package io.backlight.display.internal;

import io.backlight.api.bus.Lane;

/** The lane of a process, whose tasks die with it. */
final class KillableLane implements Lane {
    private final Lane real;
    boolean dead;
    long transfersLeft = Long.MAX_VALUE;
    Runnable afterWrite = () -> {};

    KillableLane(Lane real) {
        this.real = real;
    }

    @Override
    public void execute(Priority priority, Runnable task) {
        schedule(priority, 0, task);
    }

    @Override
    public Timer schedule(Priority priority, long delayNanos, Runnable task) {
        return real.schedule(priority, delayNanos, () -> {
            if (!dead) {
                task.run();
            }
        });
    }

    @Override
    public long nanoTime() {
        return real.nanoTime();
    }

    @Override
    public void pause(long nanos) {
        real.pause(nanos);
    }
}
