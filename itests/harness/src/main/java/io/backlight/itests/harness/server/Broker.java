package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An MQTT 5 broker in a process of its own, which keeps its port when stopped and started. */
public abstract sealed class Broker implements AutoCloseable permits Artemis, HiveMq, Mosquitto, RabbitMq {
    private final int port = Sandbox.freePort();
    private final Path folder = Sandbox.folder("broker");
    private @Nullable Child process;

    /** Starts the process and waits until it listens. */
    abstract Child launch();

    public int port() {
        return port;
    }

    public String url() {
        return "tcp://" + Sandbox.LOOPBACK + ":" + port;
    }

    /** For the broker's own files. */
    public Path folder() {
        return folder;
    }

    /** The latest process, with its log. */
    public Child process() {
        return Objects.requireNonNull(process, "the broker was never started");
    }

    public void start() {
        if (process != null && process.handle().isAlive()) {
            throw new IllegalStateException("the broker is running already");
        }
        process = launch();
    }

    /** SIGTERM. */
    public void stop() {
        process().stop();
    }

    /** SIGKILL. */
    public void kill() {
        process().close();
    }

    public void restart() {
        stop();
        start();
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        Sandbox.delete(folder);
    }
}
