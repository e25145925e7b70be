package io.backlight.hub.ingest;

import io.backlight.hub.db.Database;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/**
 * Commits all that waits in one transaction, and only then runs each message's acknowledgement, in order. While the
 * database fails it tries the same batch again, and the broker holds the rest. Thread-safe.
 */
final class BatchWriter {
    private static final Log LOG = Log.of(BatchWriter.class);
    private static final int MAX_WAITING_BYTES = 32 << 20;
    private static final int MAX_BATCH_BYTES = 4 << 20;

    /** Roughly what a message takes in memory beside its payload. */
    private static final int OVERHEAD_BYTES = 500;

    private static final Duration STALLED = Duration.ofSeconds(15);

    /** Near the 10,000 that a connection lets be in flight. Past those the broker queues, and then drops. */
    static final int BACKLOG = 9000;

    private record Waiting(List<FleetUpdate> updates, int bytes, Runnable onCommitted) {}

    private final Consumer<List<FleetUpdate>> commit;
    private final Duration retryPause;
    private final Runnable onBehind;
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private long waitingBytes;
    private long uncommitted;
    private volatile boolean failing;
    private volatile long progressNanos = System.nanoTime();

    /** {@code onBehind} is run, often and before all seems well again, while the broker's queue may be overflowing. */
    BatchWriter(Consumer<List<FleetUpdate>> commit, Duration retryPause, Runnable onBehind) {
        this.onBehind = onBehind;
        this.commit = commit;
        this.retryPause = retryPause;
    }

    /** Never blocks. Returns false, and takes nothing, if too much is waiting. */
    synchronized boolean offer(List<FleetUpdate> updates, int payloadBytes, Runnable onCommitted) {
        if (waitingBytes > MAX_WAITING_BYTES) {
            return false;
        }
        if (uncommitted >= BACKLOG) {
            onBehind.run();
        }
        add(updates, payloadBytes, onCommitted);
        return true;
    }

    private synchronized void add(List<FleetUpdate> updates, int payloadBytes, Runnable onCommitted) {
        if (uncommitted++ == 0) {
            progressNanos = System.nanoTime();
        }
        Waiting waiting =
                new Waiting(updates, payloadBytes + OVERHEAD_BYTES * Math.max(1, updates.size()), onCommitted);
        queue.add(waiting);
        waitingBytes += waiting.bytes();
        notifyAll();
    }

    /** Waits until the queue is short, so that what can wait leaves room for what cannot. */
    synchronized void put(List<FleetUpdate> updates, int payloadBytes, Runnable onCommitted)
            throws InterruptedException {
        awaitRoom();
        add(updates, payloadBytes, onCommitted);
    }

    /** Waits until all that was taken so far is committed. */
    void flush() throws InterruptedException {
        CountDownLatch committed = new CountDownLatch(1);
        put(List.of(), 0, committed::countDown);
        committed.await();
    }

    synchronized void awaitRoom() throws InterruptedException {
        while (waitingBytes > MAX_WAITING_BYTES / 2) {
            wait();
        }
    }

    /** How many messages have been taken and not yet committed. */
    synchronized long uncommitted() {
        return uncommitted;
    }

    boolean isWorking() {
        return !failing && (uncommitted() == 0 || System.nanoTime() - progressNanos < STALLED.toNanos());
    }

    /** Waits for one batch, and sees it through. */
    void writeNext() throws InterruptedException {
        List<Waiting> batch = take();
        List<FleetUpdate> updates =
                batch.stream().flatMap(waiting -> waiting.updates().stream()).toList();
        while (!updates.isEmpty() && !tryCommit(updates)) {
            Thread.sleep(retryPause.toMillis());
        }
        progressNanos = System.nanoTime();
        release(batch);
        batch.forEach(waiting -> waiting.onCommitted().run());
    }

    private boolean tryCommit(List<FleetUpdate> updates) {
        try {
            commit.accept(updates);
        } catch (RuntimeException e) {
            if (!failing) {
                LOG.warn("cannot write to the database, and will keep trying; the broker holds the messages meanwhile: "
                        + Database.describe(e));
            }
            failing = true;
            return false;
        }
        if (!isWorking()) {
            onBehind.run();
            LOG.info("writing to the database again");
        }
        failing = false;
        LOG.debug(() -> "committed " + updates.size() + " updates");
        return true;
    }

    private synchronized List<Waiting> take() throws InterruptedException {
        while (queue.isEmpty()) {
            wait();
        }
        List<Waiting> batch = new ArrayList<>();
        for (long bytes = 0; bytes < MAX_BATCH_BYTES && !queue.isEmpty(); ) {
            bytes += queue.getFirst().bytes();
            batch.add(queue.removeFirst());
        }
        return batch;
    }

    private synchronized void release(List<Waiting> batch) {
        waitingBytes -= batch.stream().mapToLong(Waiting::bytes).sum();
        uncommitted -= batch.size();
        notifyAll();
    }
}
