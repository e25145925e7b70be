package io.backlight.launcher;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The data folder, held against other gateways until the process ends. One that cannot be written stops nothing. */
final class DataFolder implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(DataFolder.class.getName());

    private final Path folder;
    private final Scratch scratch;
    private @Nullable FileChannel lock;

    DataFolder(Path folder) throws LaunchException, IOException {
        this.folder = folder;
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new LaunchException(folder + " is a file; give --data a folder");
        }
        scratch = open();
    }

    private Scratch open() throws LaunchException, IOException {
        try {
            Files.createDirectories(folder);
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw new LaunchException(
                        "another gateway is running on " + folder + "; stop it, or give this one its own --data");
            }
            Files.createDirectories(deploy());
            return Scratch.at(folder.resolve("cache"));
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            LOG.log(
                    Level.WARNING,
                    "Cannot write to " + folder + " (" + cause + "). Displays will work, but events and levels may not"
                            + " outlast a restart; free some space or let this user write there");
            return Scratch.temporary();
        }
    }

    Path deploy() {
        return folder.resolve("deploy");
    }

    Path scratch() {
        return scratch.folder();
    }

    @Override
    public void close() throws IOException {
        try (FileChannel held = lock) {
            scratch.close();
        }
    }
}
