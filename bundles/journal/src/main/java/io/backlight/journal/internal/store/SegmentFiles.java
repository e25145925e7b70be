package io.backlight.journal.internal.store;

import io.backlight.support.file.AtomicFile;
import io.backlight.support.log.Log;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of events, each named for the position at which it begins. Blocks on the disk; not thread-safe. */
final class SegmentFiles {
    private static final Log LOG = Log.of(SegmentFiles.class);
    private static final Pattern NAME = Pattern.compile("events-(\\d{12}|[1-9]\\d{12,17})\\.log");
    private static final int DAMAGED_FILES_KEPT = 10;

    private final Path folder;
    private final NavigableSet<Long> starts = new TreeSet<>();

    SegmentFiles(Path folder) {
        this.folder = folder;
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
                if (name.matches()) {
                    starts.add(Long.parseLong(name.group(1)));
                }
            }
        } catch (NoSuchFileException firstStart) {
            // The folder is made with the first event.
        } catch (IOException e) {
            LOG.warn("Cannot list " + folder + ", starting without its events: " + e);
        }
    }

    /** The positions at which the files begin. */
    NavigableSet<Long> starts() {
        return Collections.unmodifiableNavigableSet(starts);
    }

    Path path(long start) {
        String digits = Long.toString(start);
        return folder.resolve("events-" + "0".repeat(Math.max(0, 12 - digits.length())) + digits + ".log");
    }

    /** What can be read of a file, short of a limit. */
    Segment read(long start, long limit) {
        try {
            return Segment.parse(Files.readAllBytes(path(start)), start, limit);
        } catch (IOException e) {
            LOG.warn("Cannot read " + path(start) + ": " + e);
            Segment nothing = new Segment(List.of(), start, true, 0, true);
            return limit == Long.MAX_VALUE ? nothing : nothing.missingUpTo(limit);
        }
    }

    /** Begins a file with these batches. It appears whole or not at all. */
    void create(long start, List<EventBatch> batches) throws IOException {
        AtomicFile.write(path(start), encode(batches));
        starts.add(start);
    }

    /** Adds to the newest file and syncs it. */
    void append(List<EventBatch> batches) throws IOException {
        Path newest = path(starts.last());
        if (!Files.exists(newest)) {
            throw new NoSuchFileException(newest.toString());
        }
        // Not a channel, which an interrupt would close in the middle of a line.
        try (RandomAccessFile file = new RandomAccessFile(newest.toFile(), "rw")) {
            long length = file.length();
            try {
                file.seek(length);
                file.write(encode(batches));
                file.getFD().sync();
            } catch (IOException e) {
                file.setLength(length);
                throw e;
            }
        }
    }

    /** Keeps a damaged file under another name, and puts what could be read in its place. Returns whether it could. */
    boolean mend(long start, Segment readable) {
        Path aside = folder.resolve(path(start).getFileName() + ".damaged");
        try {
            if (Files.exists(path(start))) {
                // A link needs no room, nor the right to read, and the original stays until its successor is whole.
                Files.deleteIfExists(aside);
                linkOrCopy(path(start), aside);
            }
            create(start, readable.batches());
            LOG.warn(path(start) + " was damaged; what could be read is kept, and the original is " + aside);
            pruneDamaged();
            return true;
        } catch (IOException e) {
            LOG.warn(path(start) + " is damaged, and cannot be set aside: " + e);
            return false;
        }
    }

    void deleteOldest() throws IOException {
        Files.deleteIfExists(path(starts.first()));
        starts.pollFirst();
    }

    private static void linkOrCopy(Path original, Path second) throws IOException {
        try {
            Files.createLink(second, original);
        } catch (IOException | UnsupportedOperationException noLinksHere) {
            Files.copy(original, second);
        }
    }

    private void pruneDamaged() throws IOException {
        TreeSet<Path> damaged = new TreeSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "events-*.damaged")) {
            files.forEach(damaged::add);
        }
        while (damaged.size() > DAMAGED_FILES_KEPT) {
            Files.delete(damaged.pollFirst());
        }
    }

    private static byte[] encode(List<EventBatch> batches) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        batches.forEach(batch -> bytes.writeBytes(LineFormat.encode(batch)));
        return bytes.toByteArray();
    }
}
