package io.backlight.mqtt.connection.internal.paho;

import io.backlight.api.bus.Lane;
import io.backlight.mqtt.connection.internal.transport.BlockInputStream;
import io.backlight.mqtt.connection.internal.transport.BlockOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.paho.mqttv5.client.MqttPingSender;
import org.eclipse.paho.mqttv5.client.internal.ClientComms;
import org.eclipse.paho.mqttv5.client.internal.NetworkModule;
import org.jspecify.annotations.Nullable;

/** Gives Paho its streams and its keep-alive timer, and sees that its threads start promptly and do end. */
public final class PahoNetwork implements NetworkModule {
    private static final long NUDGE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final byte PINGREQ = (byte) 0xC0;

    private final Runnable closeTransport;
    private final Lane lane;
    private final Runnable onPing;
    private final Consumer<Throwable> onEnd;
    private final CompletableFuture<Void> firstWrite = new CompletableFuture<>();
    private volatile InputStream in = InputStream.nullInputStream();
    private volatile OutputStream out = OutputStream.nullOutputStream();
    private volatile @Nullable Thread sender;

    /** {@code onEnd} gets each failure as it happened, before Paho has wrapped or swallowed it. */
    public PahoNetwork(Runnable closeTransport, Lane lane, Runnable onPing, Consumer<Throwable> onEnd) {
        this.closeTransport = closeTransport;
        this.lane = lane;
        this.onPing = onPing;
        this.onEnd = onEnd;
    }

    /** To be called before Paho is told to connect. */
    public void use(InputStream fromBroker, OutputStream toBroker) {
        in = fromBroker;
        out = toBroker;
    }

    @Override
    public void start() {
        nudge(Thread.currentThread());
    }

    @Override
    public InputStream getInputStream() {
        return new BlockInputStream() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                // If the reader fails before Paho has seen it run, Paho waits for it for ever.
                firstWrite.join();
                try {
                    return in.read(into, offset, length);
                } catch (IOException e) {
                    throw ended(e);
                }
            }
        };
    }

    @Override
    public OutputStream getOutputStream() {
        return new BlockOutputStream() {
            @Override
            public void write(byte[] data, int offset, int length) throws IOException {
                sender = Thread.currentThread();
                firstWrite.complete(null);
                if (length == 2 && data[offset] == PINGREQ) {
                    onPing.run();
                }
                try {
                    out.write(data, offset, length);
                } catch (IOException e) {
                    // The reader is about to fail too, and may first get the broker's reason.
                    lane.schedule(Lane.Priority.POLL, TimeUnit.SECONDS.toNanos(1), () -> onEnd.accept(e));
                }
            }
        };
    }

    @Override
    public void stop() {
        firstWrite.complete(null);
        closeTransport.run();
    }

    @Override
    public String getServerURI() {
        return "";
    }

    /** A timer on the monotonic clock: Paho's own falls silent when the wall clock is set back. */
    MqttPingSender pingSender() {
        return new MqttPingSender() {
            private @Nullable ClientComms comms;
            private volatile Lane.Timer timer = () -> {};

            @Override
            public void init(ClientComms owner) {
                comms = owner;
            }

            @Override
            public void start() {
                // By then Paho knows the broker's keep-alive, and asks for the right delays.
                schedule(500);
            }

            @Override
            public void schedule(long delayMillis) {
                timer = lane.schedule(Lane.Priority.COMMAND, TimeUnit.MILLISECONDS.toNanos(delayMillis), this::check);
            }

            @Override
            public void stop() {
                timer.cancel();
                // Paho has just told its sender to stop, by a signal that a busy sender misses.
                Thread busy = sender;
                if (busy != null) {
                    busy.interrupt();
                }
            }

            private void check() {
                if (comms != null && comms.isConnected()) {
                    comms.checkForActivity();
                }
            }
        };
    }

    /** Paho sleeps 100 ms for each of the three threads that it starts, and looks again when it is interrupted. */
    private void nudge(Thread starter) {
        if (!firstWrite.isDone() && starter.isAlive()) {
            starter.interrupt();
            lane.schedule(Lane.Priority.COMMAND, NUDGE_NANOS, () -> nudge(starter));
        }
    }

    private IOException ended(IOException cause) {
        onEnd.accept(cause);
        return cause;
    }
}
