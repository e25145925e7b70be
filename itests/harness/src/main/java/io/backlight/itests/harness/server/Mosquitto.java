package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debian's Mosquitto. Unless configured otherwise it lets anyone in and keeps nothing across a restart. */
public final class Mosquitto extends Broker {
    private List<String> settings = List.of();

    /** Starts a broker with these lines of mosquitto.conf; see {@link #configure}. */
    public static Mosquitto started(String... settings) {
        Mosquitto broker = new Mosquitto().configure(settings);
        broker.start();
        return broker;
    }

    /**
     * Sets the lines of mosquitto.conf for the next start. They follow the listener on {@link #port()}, and may add
     * others. {@code persistence true} keeps its data in {@link #folder()}.
     */
    public Mosquitto configure(String... lines) {
        settings = List.of(lines);
        return this;
    }

    @Override
    Child launch() {
        List<String> lines = new ArrayList<>(List.of(
                "user " + System.getProperty("user.name"),
                "log_dest stderr",
                "persistence_location " + folder() + "/",
                "allow_anonymous true",
                "set_tcp_nodelay true",
                "max_queued_messages 200000",
                "listener " + port() + " " + Sandbox.LOOPBACK));
        lines.addAll(settings);
        Path file = Sandbox.write(folder().resolve("mosquitto.conf"), lines.toArray(String[]::new));
        // Debian puts it where only root's PATH looks.
        String program = Files.isExecutable(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";
        Child child = new Child("mosquitto", new ProcessBuilder(program, "-c", file.toString()));
        child.awaitLog("mosquitto version", "running");
        return child;
    }
}
