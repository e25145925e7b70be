package io.backlight.itests.harness.server;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL server of its own, on loopback: Debian's 15, or 18 from where {@code itests/hub/prepare} puts it. */
public final class PostgreSql implements AutoCloseable {
    public static final String PASSWORD = "test-password-7";

    private static final boolean AS_ROOT = System.getProperty("user.name").equals("root");

    private final int port = Sandbox.freePort();
    private final Path folder = Sandbox.folder("postgresql");
    private final Path programs;
    private @Nullable Child process;
    private int databases;

    public PostgreSql(int version) {
        programs = version == 15
                ? Path.of("/usr/lib/postgresql/15/bin")
                : Path.of(
                        Objects.requireNonNullElse(
                                System.getenv("POSTGRESQL_18_PREFIX"), "/opt/backlight-tests/postgresql-18"),
                        "bin");
        if (!Files.isExecutable(programs.resolve("postgres"))) {
            throw new IllegalStateException("there is no PostgreSQL in " + programs + "; see itests/hub/prepare");
        }
        Path password = Sandbox.write(folder.resolve("password"), PASSWORD);
        if (AS_ROOT) {
            require(Child.run("chown", "-R", "nobody", folder.toString()));
        }
        run(
                "initdb",
                "-D",
                "data",
                "-U",
                "hub",
                "--pwfile",
                password.toString(),
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync");
        start();
        Objects.requireNonNull(process).awaitLog("starting PostgreSQL " + version + ".");
    }

    /** Makes an empty database, and gives its JDBC URL with the login. */
    public synchronized String newDatabase() {
        String name = "fleet" + ++databases;
        run("createdb", "-h", Sandbox.LOOPBACK, "-p", Integer.toString(port), "-U", "hub", name);
        return "jdbc:postgresql://" + Sandbox.LOOPBACK + ":" + port + "/" + name + "?user=hub&password=" + PASSWORD;
    }

    public void start() {
        process = new Child(
                "postgres",
                command("postgres", "-D", "data", "-h", Sandbox.LOOPBACK, "-p", Integer.toString(port), "-k", ""));
        process.awaitLog("ready to accept connections");
    }

    /** Ends it as a crash would, so that the next start has to recover. */
    public void crash() {
        if (process != null && process.handle().isAlive()) {
            process.signal("QUIT");
            process.awaitExit();
        }
    }

    @Override
    public void close() {
        crash();
        Sandbox.delete(folder);
    }

    private void run(String program, String... arguments) {
        require(Child.run(command(program, arguments)));
    }

    private ProcessBuilder command(String program, String... arguments) {
        List<String> words = new ArrayList<>(
                AS_ROOT ? List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups") : List.of());
        words.add(programs.resolve(program).toString());
        words.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
        builder.environment().put("PGPASSWORD", PASSWORD);
        return builder;
    }

    private static void require(Child.Result result) {
        if (result.status() != 0) {
            throw new AssertionError(result.output());
        }
    }
}
