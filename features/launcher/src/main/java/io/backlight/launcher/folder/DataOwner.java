package io.backlight.launcher.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The user whose data folder it is. What a gateway run by root writes there is handed to that user. */
public final class DataOwner {
    private static final System.Logger LOG = System.getLogger(DataOwner.class.getName());
    private static final String ROOT = "root";
    private static final int MAX_DEPTH = 8;

    private final Path folder;
    private final PosixFileAttributes owner;

    private DataOwner(Path folder, PosixFileAttributes owner) {
        this.folder = folder;
        this.owner = owner;
    }

    /** Empty unless this process is root's and the folder, or the one that it will be made in, is another user's. */
    static Optional<DataOwner> otherThanRoot(Path folder) throws IOException {
        Path existing = folder;
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null || !ROOT.equals(System.getProperty("user.name"))) {
            return Optional.empty();
        }
        PosixFileAttributes owner = Files.readAttributes(existing, PosixFileAttributes.class);
        if (isRoot(owner.owner())) {
            return Optional.empty();
        }
        LOG.log(Level.INFO, "Running as root; what is written to " + folder + " is handed to " + owner.owner());
        return Optional.of(new DataOwner(folder, owner));
    }

    /** What to tell the operator if root has left something in the folder that this user cannot use. */
    public static Optional<String> leftByRoot(Path folder) {
        return inaccessible(folder, MAX_DEPTH)
                .map(file -> file + " belongs to root, and this user cannot use it; run chown -R "
                        + System.getProperty("user.name") + ": " + folder + ", and restart");
    }

    /**
     * Follows no link, also none that is made meanwhile.
     *
     * @param held a file that must not be opened, since closing it again would end this process's lock on it
     */
    public void handOver(Path held) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            if (entries instanceof SecureDirectoryStream<Path> secure) {
                give(secure.getFileAttributeView(PosixFileAttributeView.class));
                handOver(secure, held, MAX_DEPTH);
            }
        } catch (IOException | DirectoryIteratorException e) {
            // The folder cannot be written either, which has been logged.
        }
    }

    private void handOver(SecureDirectoryStream<Path> entries, Path held, int depth) {
        for (Path entry : entries) {
            Path name = Objects.requireNonNull(entry.getFileName());
            if (entry.equals(held) || name.toString().equals("lost+found")) {
                continue;
            }
            try {
                PosixFileAttributeView view =
                        entries.getFileAttributeView(name, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
                if (give(view).isDirectory() && depth > 1) {
                    try (var inner = entries.newDirectoryStream(name, LinkOption.NOFOLLOW_LINKS)) {
                        handOver(inner, held, depth - 1);
                    }
                }
            } catch (IOException justReplaced) {
                // Its successor is handed over the next time.
            }
        }
    }

    private PosixFileAttributes give(PosixFileAttributeView view) throws IOException {
        PosixFileAttributes found = view.readAttributes();
        if (isRoot(found.owner()) && (found.isRegularFile() || found.isDirectory())) {
            view.setGroup(owner.group());
            view.setOwner(owner.owner());
        }
        return found;
    }

    /** Jars need only be read, and one that cannot be is refused by name. */
    private static Optional<Path> inaccessible(Path folder, int depth) {
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.sorted().toList()) {
                if (Files.isSymbolicLink(entry) || entry.endsWith("deploy") || entry.endsWith("lost+found")) {
                    continue;
                }
                if (isRoot(Files.getOwner(entry)) && !(Files.isReadable(entry) && Files.isWritable(entry))) {
                    return Files.isWritable(folder) ? Optional.of(entry) : Optional.empty();
                }
                Optional<Path> inner =
                        depth > 1 && Files.isDirectory(entry) ? inaccessible(entry, depth - 1) : Optional.empty();
                if (inner.isPresent()) {
                    return inner;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            // Whatever needs the folder will say what is wrong with it.
        }
        return Optional.empty();
    }

    private static boolean isRoot(UserPrincipal user) {
        return user.getName().equals(ROOT);
    }
}
