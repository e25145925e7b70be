package io.backlight.launcher.deploy;

import io.backlight.launcher.framework.BundleJar;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;

/** Remembers, in a hidden file beside it, that a jar has hung, so that it cannot hold up the next start as well. */
final class HangRecord {
    private static final System.Logger LOG = System.getLogger(HangRecord.class.getName());

    private final Path file;

    HangRecord(Path deployedFile) {
        file = deployedFile.resolveSibling("." + deployedFile.getFileName() + ".hung");
    }

    boolean isOf(BundleJar jar) {
        try {
            return Files.exists(file) && Files.readString(file).strip().equals(jar.digest());
        } catch (IOException unreadable) {
            return false;
        }
    }

    void write(BundleJar jar) {
        try {
            Files.writeString(file, jar.digest() + "\n");
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot write " + file + ", so the next start will try that jar again: " + e);
        }
    }

    void delete() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot delete " + file + ": " + e);
        }
    }
}
