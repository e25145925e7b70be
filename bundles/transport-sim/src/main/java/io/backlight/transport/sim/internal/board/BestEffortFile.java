package io.backlight.transport.sim.internal.board;

import io.backlight.support.log.Log;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file without which the simulation can go on: a failure is logged once, and the next write tries again. Each write
 * is one system call with no sync, which outlasts a killed process but not a power cut, as a chip's state does.
 */
public final class BestEffortFile implements AutoCloseable {
    private static final Log LOG = Log.of(BestEffortFile.class);

    private final Path path;
    private final String purpose;
    private @Nullable RandomAccessFile slots;
    private @Nullable FileOutputStream tail;
    private boolean failing;

    public BestEffortFile(Path path, String purpose) {
        this.path = path;
        this.purpose = purpose;
    }

    /** Returns whether the bytes were written. */
    boolean writeAt(long position, byte[] bytes) {
        try {
            if (slots == null) {
                slots = new RandomAccessFile(prepared(), "rw");
            }
            slots.seek(position);
            slots.write(bytes);
            failing = false;
        } catch (IOException e) {
            report(e);
        }
        return !failing;
    }

    public void append(byte[] bytes) {
        try {
            if (tail == null) {
                tail = new FileOutputStream(prepared(), true);
            }
            tail.write(bytes);
            failing = false;
        } catch (IOException e) {
            report(e);
        }
    }

    @Override
    public void close() {
        try (RandomAccessFile first = slots;
                FileOutputStream second = tail) {
            slots = null;
            tail = null;
        } catch (IOException e) {
            report(e);
        }
    }

    private File prepared() throws IOException {
        Path folder = path.toAbsolutePath().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return path.toFile();
    }

    private void report(IOException cause) {
        if (!failing) {
            LOG.warn("Cannot write " + purpose + " to " + path + ", going on without it: " + cause);
        }
        failing = true;
    }
}
