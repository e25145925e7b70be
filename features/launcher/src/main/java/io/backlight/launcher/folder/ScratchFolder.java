package io.backlight.launcher.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** A private folder for what one run needs and the next does not: the framework's cache and copies of jars. */
public record ScratchFolder(Path folder) implements AutoCloseable {
    /** More than the framework writes at a start. */
    private static final long NEEDED_BYTES = 16 << 20;

    /** Makes the folder anew, in place of whatever a killed run left there. */
    static ScratchFolder at(Path folder) throws IOException {
        delete(folder);
        Files.createDirectory(
                folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        return withRoom(folder);
    }

    /** Makes a folder among the temporary files or, as these may be on the same bad disk as the data, in memory. */
    public static ScratchFolder temporary() throws IOException {
        try {
            return withRoom(Files.createTempDirectory("backlight-"));
        } catch (IOException e) {
            return withRoom(Files.createTempDirectory(Path.of("/dev/shm"), "backlight-"));
        }
    }

    private static ScratchFolder withRoom(Path folder) throws IOException {
        if (folder.toFile().getUsableSpace() < NEEDED_BYTES) {
            delete(folder);
            throw new IOException("the disk is full or nearly so");
        }
        return new ScratchFolder(folder);
    }

    @Override
    public void close() throws IOException {
        delete(folder);
    }

    private static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            try (var entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    delete(entry);
                }
            }
        }
        Files.deleteIfExists(path);
    }
}
