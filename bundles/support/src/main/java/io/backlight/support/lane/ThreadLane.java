package io.backlight.support.lane;

import io.backlight.api.bus.Lane;
import io.backlight.support.log.Log;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Lane} on a thread of its own.
 *
 * <p>Commands run in rounds: those that wait when a round begins. If more are waiting when it ends, the lane is
 * saturated, and as many polls as the round had commands get their turn first.
 */
public final class ThreadLane implements Lane, AutoCloseable {
    private static final Log LOG = Log.of(ThreadLane.class);
    private static final long CLOSE_WAIT_MILLIS = 2000;

    private final Queue<Runnable> commands = new ArrayDeque<>();
    private final Queue<Runnable> polls = new ArrayDeque<>();
    private final TreeSet<Delayed> delayed =
            new TreeSet<>(Comparator.<Delayed>comparingLong(task -> task.due).thenComparingLong(task -> task.order));
    private final long origin = System.nanoTime();
    private final Thread thread;
    private long scheduled;
    private int roundSize;
    private int roundLeft;
    private int pollsOwed;
    private long begun;
    private volatile long presentTask;
    private volatile boolean closed;

    private ThreadLane(String name) {
        thread = new LaneThread("backlight-" + name);
        thread.setDaemon(true);
    }

    /** Starts a lane whose thread is called {@code backlight-<name>}. */
    public static ThreadLane start(String name) {
        ThreadLane lane = new ThreadLane(name);
        lane.thread.start();
        return lane;
    }

    @Override
    public void execute(Priority priority, Runnable task) {
        synchronized (this) {
            if (!closed) {
                queue(priority).add(task);
            }
        }
        LockSupport.unpark(thread);
    }

    @Override
    public synchronized Timer schedule(Priority priority, long delayNanos, Runnable task) {
        Delayed timer = new Delayed(elapsed() + delayNanos, scheduled++, priority, task);
        if (!closed && delayed.add(timer) && delayed.first().equals(timer)) {
            LockSupport.unpark(thread);
        }
        return timer;
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void pause(long nanos) {
        long end = elapsed() + nanos;
        for (long left = nanos; left > 0 && !Thread.currentThread().isInterrupted(); left = end - elapsed()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Drops the waiting tasks, and gives a running one two seconds to end. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            commands.clear();
            polls.clear();
            delayed.clear();
        }
        LockSupport.unpark(thread);
        if (!Thread.currentThread().equals(thread)) {
            try {
                thread.join(CLOSE_WAIT_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void work() {
        while (!closed) {
            if (!runNext()) {
                LockSupport.parkNanos(idleNanos());
            }
        }
    }

    private boolean runNext() {
        Runnable task = next();
        if (task == null) {
            return false;
        }
        presentTask = ++begun;
        try {
            task.run();
        } catch (Throwable e) {
            // Other bundles' code runs here, and every display on a bus depends on this thread.
            logFailure(e);
        }
        presentTask = 0;
        // A task that left the flag set would turn every later wait into a spin, and cut every pause short.
        Thread.interrupted();
        return true;
    }

    private void logFailure(Throwable failure) {
        try {
            LOG.about(thread.getName()).error("A task on " + thread.getName() + " failed", failure);
        } catch (Throwable unloggable) {
            // There is no memory left, or the failure cannot describe itself; the next task must run all the same.
        }
    }

    private synchronized @Nullable Runnable next() {
        while (!delayed.isEmpty() && delayed.first().due <= elapsed()) {
            Delayed timer = delayed.first();
            delayed.remove(timer);
            queue(timer.priority).add(timer);
        }
        if (roundLeft == 0) {
            if (roundSize > 0) {
                pollsOwed = commands.isEmpty() ? 0 : roundSize;
                roundSize = 0;
            }
            if (!polls.isEmpty() && (pollsOwed > 0 || commands.isEmpty())) {
                pollsOwed = Math.max(0, pollsOwed - 1);
                return polls.poll();
            }
            roundSize = commands.size();
            roundLeft = roundSize;
        }
        roundLeft = Math.max(0, roundLeft - 1);
        return commands.poll();
    }

    private synchronized long idleNanos() {
        if (closed || !commands.isEmpty() || !polls.isEmpty()) {
            return 0;
        }
        return delayed.isEmpty() ? Long.MAX_VALUE : delayed.first().due - elapsed();
    }

    private Queue<Runnable> queue(Priority priority) {
        return priority == Priority.COMMAND ? commands : polls;
    }

    private long elapsed() {
        return System.nanoTime() - origin;
    }

    /** Shows the launcher's watchdog the number of the present task, or 0 if there is none that anyone waits for. */
    private final class LaneThread extends Thread implements LongSupplier {
        LaneThread(String name) {
            super(name);
        }

        @Override
        public void run() {
            work();
        }

        @Override
        public long getAsLong() {
            return closed ? 0 : presentTask;
        }
    }

    private final class Delayed implements Timer, Runnable {
        private final long due;
        private final long order;
        private final Priority priority;
        private final Runnable task;
        private volatile boolean cancelled;

        Delayed(long due, long order, Priority priority, Runnable task) {
            this.due = due;
            this.order = order;
            this.priority = priority;
            this.task = task;
        }

        @Override
        public void run() {
            if (!cancelled) {
                task.run();
            }
        }

        @Override
        public void cancel() {
            cancelled = true;
            synchronized (ThreadLane.this) {
                delayed.remove(this);
            }
        }
    }
}
