package io.backlight.mqtt.connection.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.backlight.mqtt.connection.internal.transport.BlockOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class PacketWriterTest {
    private static final String OWN_THREAD = "writer-under-test";

    private record Write(String thread, ByteBuffer bytes) {}

    private final BlockingQueue<Write> writes = new LinkedBlockingQueue<>();
    private final CompletableFuture<IOException> failure = new CompletableFuture<>();
    private final PacketWriter writer = new PacketWriter(() -> {}, failure::complete);
    private volatile boolean broken;

    @BeforeEach
    void start() {
        writer.start(
                new BlockOutputStream() {
                    @Override
                    public void write(byte[] data, int offset, int length) throws IOException {
                        if (broken) {
                            throw new IOException("broken pipe");
                        }
                        writes.add(new Write(
                                Thread.currentThread().getName(),
                                ByteBuffer.wrap(Arrays.copyOfRange(data, offset, offset + length))));
                    }
                },
                OWN_THREAD);
    }

    @AfterEach
    void close() {
        writer.close();
    }

    @Test
    void whileTheBrokerAnswersNoOtherThreadIsWoken() throws Exception {
        for (int i = 0; i < 100; i++) {
            writer.confirm(send(300));

            assertThat(writes.remove().thread())
                    .isEqualTo(Thread.currentThread().getName());
        }
    }

    @Test
    void whatWaitsGoesInOneWrite() throws Exception {
        writer.queue(new byte[] {1}, null);
        writer.queue(new byte[] {2, 3}, null);
        writer.flush();

        assertThat(writes).singleElement().extracting(Write::bytes).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2, 3}));
    }

    @Test
    void theCallerWritesNoMoreThanTheSocketSurelyHolds() throws Exception {
        int fitting = PacketWriter.SURE_ROOM_BYTES / (300 + PacketWriter.PACKET_OVERHEAD_BYTES);
        for (int i = 0; i < fitting + 5; i++) {
            send(300);

            assertThat(writes.take().thread().equals(OWN_THREAD)).isEqualTo(i >= fitting);
        }
    }

    @Test
    void anAnswerToWhatWasNotWrittenMakesNoRoom() throws Exception {
        writer.confirm(writer.queue(new byte[PacketWriter.SURE_ROOM_BYTES], null));
        writer.flush();

        assertThat(writes.take().thread()).isEqualTo(OWN_THREAD);
    }

    @Test
    void packetsOfManyThreadsComeOutWholeAndInOrder() throws Exception {
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        AtomicInteger reported = new AtomicInteger();
        CompletableFuture<Boolean> allReported = new CompletableFuture<>();
        Runnable sequel = () -> {
            if (reported.incrementAndGet() == 4 * 500) {
                allReported.complete(true);
            }
        };
        IntStream.range(0, 4).forEach(seed -> new Thread(() -> sendMany(new Random(seed), expected, sequel)).start());
        allReported.get();

        ByteArrayOutputStream written = new ByteArrayOutputStream();
        writes.forEach(write -> written.writeBytes(write.bytes().array()));
        assertThat(Arrays.mismatch(written.toByteArray(), expected.toByteArray()))
                .isEqualTo(-1);
    }

    @Test
    void aFailedWriteIsReportedAndCountsAsNotWritten() throws Exception {
        broken = true;
        AtomicInteger reported = new AtomicInteger();
        writer.queue(new byte[1], reported::incrementAndGet);
        writer.flush();

        assertThat(failure.get()).hasMessage("broken pipe");
        assertThat(reported).hasValue(0);
        assertThatIOException().isThrownBy(() -> send(1));
    }

    private void sendMany(Random random, ByteArrayOutputStream expected, Runnable sequel) {
        try {
            for (int i = 0; i < 500; i++) {
                byte[] packet = new byte[1 + random.nextInt(random.nextInt(20) == 0 ? 30_000 : 300)];
                random.nextBytes(packet);
                long position;
                synchronized (this) {
                    expected.writeBytes(packet);
                    position = writer.queue(packet, sequel);
                }
                writer.flush();
                writer.confirm(position);
            }
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private long send(int bytes) throws IOException {
        long position = writer.queue(new byte[bytes], null);
        writer.flush();
        return position;
    }
}
