package io.backlight.container.internal;

import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The lock on {@code <data>/lock}, which the launcher takes too. The system frees it when a process dies. */
final class FolderLock implements AutoCloseable {
    private static final Log LOG = Log.of(FolderLock.class);

    private final Path folder;
    private @Nullable FileChannel channel;

    FolderLock(Path folder) {
        this.folder = folder;
    }

    Path folder() {
        return folder;
    }

    /** Returns false if another gateway holds it. */
    boolean tryTake() throws IOException {
        if (channel == null) {
            Files.createDirectories(folder);
            // It stays open between attempts: closing any channel on a file frees all of the process's locks on it.
            channel = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        }
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    @Override
    public void close() {
        try (FileChannel open = channel) {
            channel = null;
        } catch (IOException e) {
            LOG.warn("Cannot unlock " + folder + " (" + e + ")");
        }
    }
}
