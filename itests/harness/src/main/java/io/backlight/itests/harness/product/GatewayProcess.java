package io.backlight.itests.harness.product;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The packaged gateway, unpacked outside the source tree, with a config folder and a data folder of its own. */
public final class GatewayProcess implements AutoCloseable {
    private static @Nullable Path home;

    private final String id;
    private final Path folder = Sandbox.folder("gateway");
    private final Map<String, String> environment = new HashMap<>();
    private @Nullable Child process;

    /** Prepares a gateway with this id and nothing else configured. It does not wait for files that are missing. */
    public GatewayProcess(String id) {
        this.id = id;
        configure("backlight.gateway", "incomplete.wait.s = 0", "id = " + id);
    }

    /** The unpacked archive, which all gateways of this JVM share. */
    public static synchronized Path home() {
        if (home == null) {
            Path folder = Sandbox.folder("home");
            Child.Result tar = Child.run(
                    "tar", "-xzf", Checkout.archive().toString(), "--strip-components=1", "-C", folder.toString());
            if (tar.status() != 0) {
                throw new AssertionError(tar.output());
            }
            home = folder;
        }
        return home;
    }

    /** The shipped jar of a module of {@code bundles}, such as {@code fault-monitor}. */
    public static Path bundle(String module) {
        return Checkout.find(
                home().resolve(module.equals("shell") ? "bundles/shell" : "bundles"),
                "backlight-" + module + "-[0-9]*.jar");
    }

    public String id() {
        return id;
    }

    /** {@code backlight/<id>/<rest>}. */
    public String topic(String rest) {
        return "backlight/" + id + "/" + rest;
    }

    /** {@code backlight/<id>/display/<display>/<leaf>}. */
    public String topic(String display, String leaf) {
        return topic("display/" + display + "/" + leaf);
    }

    public Path config() {
        return folder.resolve("config");
    }

    public Path data() {
        return folder.resolve("data");
    }

    /** Writes or replaces {@code <name>.cfg}, also while running. */
    public GatewayProcess configure(String name, String... lines) {
        Sandbox.write(config().resolve(name + ".cfg"), lines);
        return this;
    }

    public void unconfigure(String name) {
        Sandbox.delete(config().resolve(name + ".cfg"));
    }

    /** Writes {@code backlight.mqtt-main.cfg}. */
    public GatewayProcess broker(String url, String... moreLines) {
        return configure("backlight.mqtt-main", "url = " + url, String.join("\n", moreLines));
    }

    /** Configures a display, and for it a simulated bus of the same name. */
    public GatewayProcess simulated(String display, String chip, String... moreDisplayLines) {
        configure("backlight.bus.sim-" + display, "chip = " + chip);
        return configure(
                "backlight.display-" + display,
                "bus = " + display,
                "chip = " + chip,
                String.join("\n", moreDisplayLines));
    }

    /** Sets a variable, such as {@code BACKLIGHT_JAVA_OPTS}, for the starts to come. */
    public GatewayProcess environment(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** The command that {@link #start} runs. */
    public ProcessBuilder command(String... moreArguments) {
        ProcessBuilder builder = new ProcessBuilder(
                home().resolve("bin/backlight-gateway").toString(),
                "--config",
                config().toString(),
                "--data",
                data().toString());
        builder.command().addAll(List.of(moreArguments));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return builder.directory(folder.toFile());
    }

    /** Starts it and waits until the bundles have started. Displays and connections follow a little later. */
    public GatewayProcess start(String... moreArguments) {
        if (process != null && process.handle().isAlive()) {
            throw new IllegalStateException(id + " is running already");
        }
        process = new Child(id, command(moreArguments));
        process.awaitLog("Backlight Gateway", "started");
        return this;
    }

    /** Runs {@code --check} on the config folder. */
    public Child.Result check() {
        return Child.run(command("--check"));
    }

    /** The latest process, with its log. After {@code start("--shell")}, what is typed goes to the shell. */
    public Child process() {
        return Objects.requireNonNull(process, "the gateway was never started");
    }

    public String awaitLog(String... parts) {
        return process().awaitLog(parts);
    }

    /** Puts a copy of the jar in the deploy folder, and waits until it runs. */
    public void deploy(Path jar) {
        int mark = process().mark();
        String name = jar.toFile().getName();
        Sandbox.write(data().resolve("deploy").resolve(name), Sandbox.io(() -> Files.readAllBytes(jar)));
        process().awaitLog(mark, "Deployed", name);
    }

    /** Sends SIGTERM and gives the exit status. */
    public int stop() {
        return process().stop();
    }

    /** {@code kill -9}. */
    public void kill() {
        process().close();
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        Sandbox.delete(folder);
    }
}
