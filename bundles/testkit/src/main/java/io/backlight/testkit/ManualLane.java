package io.backlight.testkit;

import io.backlight.api.bus.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lane on fake time, whose tasks run only when a test says so, on the test's thread. */
public final class ManualLane implements Lane {
    private record Task(long due, Priority priority, long order, Runnable work) {}

    private final List<Task> tasks = new ArrayList<>();
    private long now;
    private long handedIn;

    @Override
    public void execute(Priority priority, Runnable task) {
        schedule(priority, 0, task);
    }

    @Override
    public synchronized Timer schedule(Priority priority, long delayNanos, Runnable work) {
        Task task = new Task(now + Math.max(0, delayNanos), priority, handedIn++, work);
        tasks.add(task);
        return () -> remove(task);
    }

    @Override
    public synchronized long nanoTime() {
        return now;
    }

    /** Lets time pass and runs nothing, as when a task holds the lane. */
    @Override
    public synchronized void pause(long nanos) {
        now += Math.max(0, nanos);
    }

    /** Runs all that is due, and all that becomes due through it. */
    public void run() {
        advance(Duration.ZERO);
    }

    /** Lets time pass, running each task at its moment. */
    public void advance(Duration time) {
        long end = nanoTime() + time.toNanos();
        for (Task task = take(end); task != null; task = take(end)) {
            task.work().run();
        }
        pause(end - nanoTime());
    }

    private synchronized @Nullable Task take(long end) {
        Task next = tasks.stream()
                .filter(task -> task.due() <= Math.max(end, now))
                .min(Comparator.comparingLong((Task task) -> Math.max(task.due(), now))
                        .thenComparing(Task::priority)
                        .thenComparingLong(Task::order))
                .orElse(null);
        if (next != null) {
            tasks.remove(next);
            now = Math.max(now, next.due());
        }
        return next;
    }

    private synchronized void remove(Task task) {
        tasks.remove(task);
    }
}
