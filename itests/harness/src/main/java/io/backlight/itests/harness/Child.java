package io.backlight.itests.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** A process whose output, both streams together, is kept and copied to the test's own. */
public final class Child implements AutoCloseable {
    private final String label;
    private final Process process;
    private final Transcript<String> output = new Transcript<>();
    private final Thread reader;

    public Child(String label, ProcessBuilder builder) {
        this.label = label;
        process = Sandbox.start(builder.redirectErrorStream(true));
        reader = new Thread(this::read, label + " output");
        reader.setDaemon(true);
        reader.start();
    }

    /** How a command ended. */
    public record Result(int status, String output) {}

    /** Runs a command to its end. */
    public static Result run(String... command) {
        return run(new ProcessBuilder(command));
    }

    public static Result run(ProcessBuilder builder) {
        try (Child child = new Child(Path.of(builder.command().get(0)).toFile().getName(), builder)) {
            return new Result(child.awaitExit(), String.join("\n", child.log()));
        }
    }

    private void read() {
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                System.out.println(label + "| " + line);
                output.add(line);
            }
        } catch (IOException e) {
            output.add("(output lost: " + e + ")");
        }
        output.end();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public List<String> log() {
        return output.since(0);
    }

    public List<String> log(int mark) {
        return output.since(mark);
    }

    /** The present end of the log, for waits that must not match an earlier line. */
    public int mark() {
        return output.size();
    }

    /** The first line, past or to come, that has all the parts in it. */
    public String awaitLog(String... parts) {
        return awaitLog(0, parts);
    }

    public String awaitLog(int mark, String... parts) {
        Predicate<String> wanted = line -> Arrays.stream(parts).allMatch(line::contains);
        return output.await(mark, 1, wanted, "a line from " + label + " with " + List.of(parts))
                .get(0);
    }

    /** Types a line on its standard input. */
    public void type(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends a signal such as {@code INT} or {@code HUP}. */
    public void signal(String name) {
        Result result = run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(process.pid()));
        if (result.status() != 0) {
            throw new AssertionError(result.output());
        }
    }

    /** Waits for the process and its output to end, and gives the exit status. */
    public int awaitExit() {
        return Sandbox.io(() -> {
            if (!process.waitFor(Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError(label + " did not end. Its last lines:\n" + output.tail());
            }
            reader.join(Wait.PATIENCE.toMillis());
            return process.exitValue();
        });
    }

    /** Sends SIGTERM and gives the exit status. */
    public int stop() {
        // Process.destroy() would close the output before its last lines are read.
        handle().destroy();
        return awaitExit();
    }

    /** Sends SIGKILL, to its descendants too. */
    @Override
    public void close() {
        Sandbox.kill(process);
    }
}
