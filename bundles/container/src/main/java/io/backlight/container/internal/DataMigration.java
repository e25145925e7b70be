package io.backlight.container.internal;

import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Moves data out of the framework's storage, which may be on another file system. An entry is deleted only once its
 * copy is whole and on disk, and nothing is overwritten, so a power cut at any point loses nothing.
 */
@SuppressWarnings("StreamResourceLeak") // sorted() closes each stream.
record DataMigration(Path from, Path to) {
    private static final Log LOG = Log.of(DataMigration.class);

    /** Returns what an operator has to see to. */
    List<Problem> run() {
        List<Problem> problems = new ArrayList<>();
        try {
            if (!Files.isDirectory(from) || to.toRealPath().startsWith(from.toRealPath())) {
                return problems;
            }
            for (Path entry : sorted(Files.list(from), Comparator.naturalOrder())) {
                move(entry, problems);
            }
            Files.delete(from);
            LOG.info("Moved the data from " + from + " to " + to);
        } catch (IOException | UncheckedIOException e) {
            problems.add(new Problem(
                    from.toString(),
                    "",
                    "cannot be moved to " + to + " (" + e + "); move it by hand before a clean start wipes it"));
        }
        return problems;
    }

    private void move(Path entry, List<Problem> problems) throws IOException {
        String name = entry.getFileName().toString();
        if (!name.equals("lock")) {
            Path staged = to.resolve(name + ".moving");
            delete(staged);
            copy(entry, staged);
            Path target = to.resolve(name);
            for (int n = 1; Files.exists(target, LinkOption.NOFOLLOW_LINKS); n++) {
                target = to.resolve(name + ".earlier-" + n);
            }
            Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
            sync(to);
            if (!target.endsWith(name)) {
                problems.add(new Problem(
                        target.toString(),
                        "",
                        "came from " + from + " and is not used, as " + name
                                + " was there already; delete one of them"));
            }
        }
        delete(entry);
    }

    private static void copy(Path source, Path target) throws IOException {
        for (Path each : sorted(Files.walk(source), Comparator.naturalOrder())) {
            Files.copy(
                    each,
                    target.resolve(source.relativize(each)),
                    StandardCopyOption.COPY_ATTRIBUTES,
                    LinkOption.NOFOLLOW_LINKS);
        }
        for (Path each : sorted(Files.walk(target), Comparator.reverseOrder())) {
            sync(each);
        }
    }

    private static void sync(Path path) throws IOException {
        if (Files.isSymbolicLink(path)) {
            return;
        }
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        } catch (IOException e) {
            // Not every system can sync a folder.
            if (!Files.isDirectory(path)) {
                throw e;
            }
        }
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree, LinkOption.NOFOLLOW_LINKS)) {
            for (Path each : sorted(Files.walk(tree), Comparator.reverseOrder())) {
                Files.delete(each);
            }
        }
    }

    private static List<Path> sorted(Stream<Path> paths, Comparator<Path> order) {
        try (paths) {
            return paths.sorted(order).toList();
        }
    }
}
