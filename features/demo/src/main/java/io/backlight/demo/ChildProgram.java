package io.backlight.demo;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A packaged program that the demo runs. What it warns of is always shown; its news only when asked for. */
final class ChildProgram {
    private final String name;
    private final Process process;
    private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
    private volatile boolean showsNews;

    /** It is ready at the first line of its log that has the words. */
    ChildProgram(Path program, String readyWords, String... arguments) throws IOException {
        name = program.toFile().getName();
        ProcessBuilder builder = new ProcessBuilder(program.toString()).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        // Settings for a real fleet, such as its broker's login, are not meant for the demo's.
        builder.environment().keySet().removeIf(name -> name.startsWith("BACKLIGHT_") && !name.endsWith("JAVA_OPTS"));
        process = builder.start();
        Thread relay = new Thread(() -> relay(readyWords), "log");
        relay.setDaemon(true);
        relay.start();
    }

    void awaitReady() throws IOException {
        if (!ready.join()) {
            throw new IOException(name + " did not start");
        }
    }

    void showNews() {
        showsNews = true;
    }

    CompletableFuture<Integer> exitStatus() {
        return process.onExit().thenApply(Process::exitValue);
    }

    void stop() throws InterruptedException {
        process.toHandle().destroy();
        process.waitFor();
    }

    private void relay(String readyWords) {
        try (BufferedReader log = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = log.readLine(); line != null; line = log.readLine()) {
                if (showsNews || !line.contains(" INFO ")) {
                    System.out.println(line);
                } else if (line.contains(readyWords)) {
                    ready.complete(true);
                }
            }
        } catch (IOException e) {
            System.err.println("demo: lost a log: " + e);
        }
        ready.complete(false);
    }
}
