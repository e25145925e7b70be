package io.backlight.launcher.process;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts this program anew in place of itself, with {@code exec}. The process keeps its id, its parent and its standard
 * streams, so it needs no supervisor, and disturbs none.
 */
public final class ProcessImage {
    private static final int FIRST_OWN_DESCRIPTOR = 3;
    private static final int F_SETFD = 2;
    private static final int FD_CLOEXEC = 1;

    private final CLibrary libc;
    private final List<String> command;

    /** Call it while the framework runs. It fails, saying why, if {@link #replace} is bound to. */
    public ProcessImage(CLibrary libc) throws IOException {
        this.libc = libc;
        Path commandLine = Path.of("/proc/self/cmdline");
        if (!Files.isReadable(commandLine)) {
            throw new IOException("there is no " + commandLine + " to tell how it was started");
        }
        String words = new String(Files.readAllBytes(commandLine), StandardCharsets.UTF_8);
        command = List.of(words.substring(0, words.length() - 1).split("\0", -1));
        requireProgram(command.get(0));
        int jar = command.indexOf("-jar") + 1;
        if (jar > 0 && !Files.isReadable(Path.of(command.get(jar)))) {
            throw new IOException(command.get(jar) + " is no longer there");
        }
        try {
            // Loads all of JNA that the real call needs, as a stopped framework loads nothing.
            execute("");
        } catch (IOException noProgramHasThatName) {
            // As intended.
        }
    }

    /** Returns only by throwing. */
    public void replace() throws IOException {
        // Java leaves its files open across an exec, where they would go on holding GPIO lines and sockets.
        List<Integer> descriptors;
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            descriptors = open.map(link -> Integer.valueOf(String.valueOf(link.getFileName())))
                    .filter(number -> number >= FIRST_OWN_DESCRIPTOR)
                    .toList();
        }
        for (int descriptor : descriptors) {
            try {
                libc.call("fcntl", descriptor, F_SETFD, FD_CLOEXEC);
            } catch (IOException closedMeanwhile) {
                // As that of the listing is.
            }
        }
        execute(command.get(0));
    }

    private void execute(String program) throws IOException {
        libc.call("execvp", program, command.toArray(String[]::new));
    }

    private static void requireProgram(String name) throws IOException {
        Stream<Path> places = name.contains("/")
                ? Stream.of(Path.of(name))
                : Stream.of(System.getenv()
                                .getOrDefault("PATH", "/bin:/usr/bin")
                                .split(":", -1))
                        .map(folder -> Path.of(folder, name));
        if (places.noneMatch(Files::isExecutable)) {
            throw new IOException(name + " is no longer there");
        }
    }
}
