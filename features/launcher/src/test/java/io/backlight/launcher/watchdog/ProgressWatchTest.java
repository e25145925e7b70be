package io.backlight.launcher.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ProgressWatchTest {
    private static final Duration LIMIT = Duration.ofSeconds(30);

    private final ThreadGroup group = new ThreadGroup("lanes");
    private final ProgressWatch watch = new ProgressWatch(group, LIMIT);
    private final CountDownLatch end = new CountDownLatch(1);

    private interface Work {
        void run() throws Exception;
    }

    private final class TaskThread extends Thread implements LongSupplier {
        private final Work work;
        volatile long task;

        TaskThread(long task, Work work) {
            super(group, "lane");
            this.task = task;
            this.work = work;
            setDaemon(true);
        }

        @Override
        public void run() {
            try {
                work.run();
            } catch (Exception ended) {
                // By the test.
            }
        }

        @Override
        public long getAsLong() {
            return task;
        }
    }

    @AfterEach
    void endThreads() {
        end.countDown();
        group.interrupt();
    }

    @Test
    void aTaskThatWaitsOrSpinsForTheLimitIsStuckUntilTheNextBegins() {
        TaskThread waiter = start(1, end::await, "await");
        TaskThread spinner = start(1, this::spin, "spin");
        start(0, end::await, "await");

        assertThat(watch.look(Duration.ofDays(1))).isEmpty();
        assertThat(watch.look(LIMIT.minusSeconds(1))).isEmpty();
        assertThat(watch.look(Duration.ofSeconds(1))).containsExactlyInAnyOrder(waiter, spinner);
        spinner.task = 2;
        assertThat(watch.look(LIMIT)).containsExactly(waiter);
    }

    @Test
    void neitherAWaitInTheKernelNorOneForItsLockOrItsResultIsStuck() throws IOException {
        Pipe pipe = Pipe.open();
        ReentrantLock lock = new ReentrantLock();
        try (Pipe.SinkChannel silent = pipe.sink()) {
            start(
                    1,
                    () -> {
                        lock.lockInterruptibly();
                        pipe.source().read(ByteBuffer.allocate(1));
                    },
                    "read0");
            start(1, lock::lockInterruptibly, "park");
            start(1, new CompletableFuture<>()::get, "park");

            for (int i = 0; i < 3; i++) {
                assertThat(watch.look(LIMIT)).isEmpty();
            }
        }
    }

    @Test
    void aDeadlockIsFoundAlsoInThreadsThatAreNoLanes() {
        Object monitor = new Object();
        ReentrantLock lock = new ReentrantLock();
        CountDownLatch go = new CountDownLatch(1);
        TaskThread one = start(
                0,
                () -> {
                    synchronized (monitor) {
                        go.await();
                        lock.lockInterruptibly();
                    }
                },
                "await");
        TaskThread other = start(
                0,
                () -> {
                    lock.lockInterruptibly();
                    synchronized (monitor) {
                        end.await();
                    }
                },
                "run");
        until(() -> other.getState() == Thread.State.BLOCKED);
        watch.look(LIMIT);
        assertThat(watch.look(LIMIT)).isEmpty();

        go.countDown();
        until(() -> lock.hasQueuedThread(one) && one.getState() == Thread.State.WAITING);

        assertThat(watch.look(LIMIT)).containsExactlyInAnyOrder(one, other);
    }

    @Test
    void onlyAWatchdogOfThisProcessCounts() {
        assertThat(SystemdNotifier.timeout(Map.of("WATCHDOG_USEC", "2000000"))).contains(Duration.ofSeconds(2));
        assertThat(SystemdNotifier.timeout(Map.of("WATCHDOG_USEC", "2000000", "WATCHDOG_PID", "0")))
                .isEmpty();
        assertThat(SystemdNotifier.timeout(Map.of("WATCHDOG_USEC", "0"))).isEmpty();
        assertThat(SystemdNotifier.timeout(Map.of("WATCHDOG_USEC", "soon"))).isEmpty();
    }

    private void spin() {
        while (end.getCount() > 0) {
            Thread.onSpinWait();
        }
    }

    private TaskThread start(long task, Work work, String method) {
        TaskThread thread = new TaskThread(task, work);
        thread.start();
        until(() -> Arrays.stream(thread.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals(method)));
        if (method.equals("await") || method.equals("park")) {
            until(() -> thread.getState() == Thread.State.WAITING);
        }
        return thread;
    }

    private static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).isPositive();
            LockSupport.parkNanos(1_000_000);
        }
    }
}
