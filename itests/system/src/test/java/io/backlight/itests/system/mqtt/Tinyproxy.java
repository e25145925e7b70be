package io.backlight.itests.system.mqtt;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Path;

/** Debian's HTTP proxy, on loopback. */
final class Tinyproxy implements AutoCloseable {
    private final int port = Sandbox.freePort();
    private final Child process;

    /** Starts it with these further lines of tinyproxy.conf. */
    Tinyproxy(String... lines) {
        Path file = Sandbox.write(
                Sandbox.folder("proxy").resolve("tinyproxy.conf"),
                "Listen " + Sandbox.LOOPBACK,
                "Port " + port,
                "LogLevel Info",
                String.join("\n", lines) + "\n");
        process = new Child("tinyproxy", new ProcessBuilder("tinyproxy", "-d", "-c", file.toString()));
        process.awaitLog("Accepting connections");
    }

    String address() {
        return Sandbox.LOOPBACK + ":" + port;
    }

    Child process() {
        return process;
    }

    @Override
    public void close() {
        process.close();
    }
}
