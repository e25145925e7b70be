package io.backlight.hub.ingest;

import io.backlight.hub.db.Database;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.JdbiException;

/** Threads that each repeat one step until they are closed, whatever the step throws. */
final class WorkerThreads implements AutoCloseable {
    private static final Log LOG = Log.of(WorkerThreads.class);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);
    private static final Duration LAST_STEP = Duration.ofSeconds(3);

    interface Step {
        void run() throws IOException, InterruptedException;
    }

    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean closed;

    void repeat(String name, Duration pause, Step step) {
        Thread thread = new Thread(() -> loop(name, pause, step), "hub-" + name);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    @Override
    public void close() {
        closed = true;
        threads.forEach(Thread::interrupt);
        try {
            for (Thread thread : threads) {
                thread.join(LAST_STEP.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void loop(String name, Duration pause, Step step) {
        try {
            while (!closed) {
                Duration rest = succeeds(name, step) ? pause : AFTER_FAILURE;
                if (!rest.isZero()) {
                    Thread.sleep(rest.toMillis());
                }
            }
        } catch (InterruptedException e) {
            LOG.debug(() -> name + " has stopped");
        }
    }

    private boolean succeeds(String name, Step step) throws InterruptedException {
        try {
            step.run();
            return true;
        } catch (IOException | JdbiException e) {
            if (!closed) {
                LOG.about(name).warn(name + " failed, and will be tried again: " + Database.describe(e));
            }
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            LOG.about(name).error(name + " failed, and will be tried again", e);
        }
        return false;
    }
}
