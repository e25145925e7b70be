package io.backlight.mqtt.connection.internal.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes packets in the order in which they were queued, as many at once as wait. Thread-safe.
 *
 * <p>Waking a thread costs more than a write, so whoever flushes writes too, but only if that cannot block: it may be a
 * bus's thread. An answer from the broker shows that all up to the answered packet has left the socket. While little
 * has been sent beyond that, the socket has room. Otherwise the writer's own thread takes over.
 */
final class PacketWriter {
    /** Linux gives a socket 16 KiB to begin with, and more as the connection is made. */
    static final int SURE_ROOM_BYTES = 12 << 10;

    /** What the kernel may book for a small write, besides its bytes. */
    static final int PACKET_OVERHEAD_BYTES = 1 << 10;

    private static final int BATCH_BYTES = 8 << 10;

    @SuppressWarnings("ArrayRecordComponent")
    private record Queued(
            byte[] bytes, long position, @Nullable Runnable onWritten) {}

    private final Runnable onProgress;
    private final Consumer<IOException> onFailure;
    private final Queue<Queued> waiting = new ArrayDeque<>();
    private final byte[] batch = new byte[BATCH_BYTES];
    private OutputStream out = OutputStream.nullOutputStream();
    private int batched;
    private long queuedPosition;
    private long takenPosition;
    private long confirmedPosition;
    private boolean writing;
    private boolean handedOver;
    private boolean closed;

    PacketWriter(Runnable onProgress, Consumer<IOException> onFailure) {
        this.onProgress = onProgress;
        this.onFailure = onFailure;
    }

    /** Comes before the first packet. The thread ends when the writer is closed. */
    synchronized void start(OutputStream stream, String threadName) {
        out = stream;
        Thread thread = new Thread(this::run, threadName);
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the packet's position, for {@link #confirm}. It goes out at the next flush. */
    synchronized long queue(byte[] packet, @Nullable Runnable onWritten) throws IOException {
        if (closed) {
            throw new IOException("the link has ended");
        }
        queuedPosition += packet.length + PACKET_OVERHEAD_BYTES;
        waiting.add(new Queued(packet, queuedPosition, onWritten));
        return queuedPosition;
    }

    /** The broker has answered the packet at this position. An answer to what was not even written proves nothing. */
    synchronized void confirm(long position) {
        if (position <= takenPosition) {
            confirmedPosition = Math.max(confirmedPosition, position);
        }
    }

    /** Never blocks, but may run what was to follow a packet: the caller holds no lock. */
    void flush() {
        synchronized (this) {
            if (waiting.isEmpty() || handedOver) {
                return;
            }
            if (writing || queuedPosition - confirmedPosition > SURE_ROOM_BYTES) {
                flushOnOwnThread();
                return;
            }
            take();
        }
        writeTaken();
    }

    /** Leaves nothing waiting, not even what is queued by the sequels of the packets that it writes. */
    void flushAll() {
        flush();
        synchronized (this) {
            if (!waiting.isEmpty()) {
                flushOnOwnThread();
            }
        }
    }

    synchronized void flushOnOwnThread() {
        handedOver = true;
        notifyAll();
    }

    /** Takes no more packets. Those that wait are still written, unless the stream is closed. */
    synchronized void close() {
        closed = true;
        flushOnOwnThread();
    }

    private void run() {
        try {
            while (awaitHandOver()) {
                writeTaken();
            }
        } catch (InterruptedException e) {
            fail(new IOException("the writing thread was interrupted"));
        }
    }

    private synchronized boolean awaitHandOver() throws InterruptedException {
        while (writing || !handedOver || waiting.isEmpty()) {
            if (!writing && waiting.isEmpty()) {
                handedOver = false;
                if (closed) {
                    return false;
                }
            }
            wait();
        }
        handedOver = closed;
        take();
        return true;
    }

    private void take() {
        writing = true;
        takenPosition = queuedPosition;
    }

    private void writeTaken() {
        List<Runnable> sequels = new ArrayList<>(0);
        try {
            for (Queued next = nextTaken(); next != null; next = nextTaken()) {
                add(next.bytes());
                if (next.onWritten() != null) {
                    sequels.add(next.onWritten());
                }
            }
            writeBatch();
        } catch (IOException e) {
            sequels.clear();
            fail(e);
        } finally {
            synchronized (this) {
                writing = false;
                if (handedOver) {
                    notifyAll();
                }
            }
        }
        sequels.forEach(Runnable::run);
    }

    private synchronized @Nullable Queued nextTaken() {
        Queued next = waiting.peek();
        return next != null && next.position() <= takenPosition ? waiting.remove() : null;
    }

    private void add(byte[] packet) throws IOException {
        for (int from = 0; from < packet.length; ) {
            int count = Math.min(packet.length - from, batch.length - batched);
            System.arraycopy(packet, from, batch, batched, count);
            from += count;
            batched += count;
            if (batched == batch.length) {
                writeBatch();
            }
        }
    }

    private void writeBatch() throws IOException {
        if (batched > 0) {
            out.write(batch, 0, batched);
            batched = 0;
            onProgress.run();
        }
    }

    private void fail(IOException cause) {
        synchronized (this) {
            waiting.clear();
            close();
        }
        onFailure.accept(cause);
    }
}
