package io.backlight.itests.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;

/** Folders, ports and processes for tests. What is left of them goes when the JVM ends. */
public final class Sandbox {
    public static final String LOOPBACK = "127.0.0.1";

    private static final Queue<Path> FOLDERS = new ConcurrentLinkedQueue<>();
    private static final Queue<Process> PROCESSES = new ConcurrentLinkedQueue<>();
    private static final Queue<ServerSocket> CLAIMS = new ConcurrentLinkedQueue<>();
    private static final int BLOCK_PORTS = 100;
    private static int nextPort;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            PROCESSES.forEach(Sandbox::kill);
            FOLDERS.forEach(Sandbox::delete);
        }));
    }

    private Sandbox() {}

    /** A new folder outside the source tree. */
    public static Path folder(String purpose) {
        Path folder = io(() -> Files.createTempDirectory("backlight-" + purpose + "-"));
        FOLDERS.add(folder);
        return folder;
    }

    /**
     * A free port below the range that outgoing connections take theirs from, so that it stays free. Tests in other JVMs
     * keep off it too: each takes its ports from blocks that it has claimed by listening on their first.
     */
    public static synchronized int freePort() {
        while (true) {
            if (nextPort % BLOCK_PORTS == 0) {
                int first =
                        BLOCK_PORTS * ThreadLocalRandom.current().nextInt(12_000 / BLOCK_PORTS, 32_000 / BLOCK_PORTS);
                listen(first).ifPresent(claim -> {
                    CLAIMS.add(claim);
                    nextPort = first + 1;
                });
            } else {
                int port = nextPort++;
                Optional<ServerSocket> probe = listen(port);
                if (probe.isPresent()) {
                    return io(() -> {
                        probe.get().close();
                        return port;
                    });
                }
            }
        }
    }

    private static Optional<ServerSocket> listen(int port) {
        try {
            return Optional.of(new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
        } catch (BindException taken) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Replaces a file in one step, so that a watcher never sees half of it. */
    public static Path write(Path file, byte[] content) {
        return io(() -> {
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            Path draft = Files.write(file.resolveSibling("." + file.getFileName() + ".tmp"), content);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        });
    }

    public static Path write(Path file, String... lines) {
        return write(file, (String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Deletes a file or a tree, if it is there. */
    public static void delete(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            path.toFile().setWritable(true);
            for (File entry : Objects.requireNonNullElse(path.toFile().listFiles(), new File[0])) {
                delete(entry.toPath());
            }
        }
        io(() -> Files.deleteIfExists(path));
    }

    /** Runs the action, for which an exception simply fails the test. */
    public static <T> T io(Callable<T> action) {
        try {
            return action.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    static Process start(ProcessBuilder builder) {
        Process process = io(builder::start);
        PROCESSES.add(process);
        return process;
    }

    static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.toHandle().destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            io(process::waitFor);
        }
    }
}
