package io.backlight.itests.harness.product;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Moves one gateway's wall clock with libfaketime. Its monotonic clock and the times of files stay true. */
public final class FakeWallClock {
    private final Path file = Sandbox.folder("clock").resolve("offset");

    /** Takes effect at the gateway's next start. */
    public FakeWallClock(GatewayProcess gateway) {
        shift(Duration.ZERO);
        gateway.environment("LD_PRELOAD", Sandbox.io(FakeWallClock::library))
                .environment("FAKETIME_TIMESTAMP_FILE", file.toString())
                .environment("FAKETIME_CACHE_DURATION", "1")
                .environment("FAKETIME_DONT_FAKE_MONOTONIC", "1")
                .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0")
                .environment("NO_FAKE_STAT", "1");
    }

    /** Puts the clock this far from the true time, within two seconds. */
    public void shift(Duration offset) {
        Sandbox.write(file, "%+d".formatted(offset.toSeconds()));
    }

    /** Removes the shared memory that the library leaves of a process that has ended. */
    public static void cleanUpAfter(Child ended) {
        long pid = ended.handle().pid();
        Sandbox.delete(Path.of("/dev/shm/faketime_shm_" + pid));
        Sandbox.delete(Path.of("/dev/shm/sem.faketime_sem_" + pid));
    }

    private static String library() throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(Path.of("/usr/lib"), "*-linux-*")) {
            for (Path folder : folders) {
                if (Files.isDirectory(folder.resolve("faketime"))) {
                    return folder.resolve("faketime/libfaketimeMT.so.1").toString();
                }
            }
        }
        throw new AssertionError("Install the package libfaketime");
    }
}
