package io.backlight.launcher.folder;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data folder, held against other gateways until the process ends. One that cannot be written stops nothing. */
public final class DataFolder implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(DataFolder.class.getName());

    private final Path folder;
    private final Optional<DataOwner> owner;
    private final ScratchFolder scratch;
    private @Nullable FileChannel lock;

    public DataFolder(Path folder) throws LaunchException, IOException {
        this.folder = folder;
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new LaunchException(folder + " is a file; give --data a folder");
        }
        owner = DataOwner.otherThanRoot(folder);
        scratch = open();
        handOver();
    }

    private ScratchFolder open() throws LaunchException, IOException {
        try {
            Files.createDirectories(folder);
            lock = FileChannel.open(lockFile(), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            // The lock file too, as long as it holds no lock.
            owner.ifPresent(user -> user.handOver(folder));
            if (lock.tryLock() == null) {
                throw new LaunchException(
                        "another gateway is running on " + folder + "; stop it, or give this one its own --data");
            }
            Files.createDirectories(deploy());
            // It is deleted with all that is in it, so it has a name that nobody else's folder has.
            return ScratchFolder.at(folder.resolve(".backlight-scratch"));
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            LOG.log(
                    Level.WARNING,
                    "Cannot write to " + folder + " (" + cause + "). Displays will work, but events and levels may not"
                            + " outlast a restart; free some space or let this user write there");
            return ScratchFolder.temporary();
        }
    }

    /** Where root runs the gateway in another user's folder, gives that user what has been written since. */
    public void handOver() {
        owner.ifPresent(user -> user.handOver(lockFile()));
    }

    private Path lockFile() {
        return folder.resolve("lock");
    }

    public Path deploy() {
        return folder.resolve("deploy");
    }

    public Path scratch() {
        return scratch.folder();
    }

    @Override
    public void close() throws IOException {
        try (FileChannel held = lock) {
            handOver();
            scratch.close();
        }
    }
}
