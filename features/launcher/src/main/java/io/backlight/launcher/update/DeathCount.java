package io.backlight.launcher.update;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.TreeMap;

/**
 * Counts the runs of a set that ended soon after their start, in a row. A power cut is not the set's doing, and is told
 * from a death by the kernel's boot id: the count holds for one boot only, and so needs no sync either.
 *
 * @param bootIdFile where it cannot be read, power cuts count as deaths
 */
record DeathCount(Path file, Path bootIdFile, boolean readOnly) {
    /** More than the three after which a change of configuration is undone, so that such a change goes first. */
    static final int LIMIT = 5;

    /** A run that lasts this long is no death. The watchdog ends a stuck one sooner. */
    static final Duration PROOF = Duration.ofMinutes(3);

    private static final System.Logger LOG = System.getLogger(DeathCount.class.getName());

    int deathsOf(BundleSet set) {
        try {
            String text = Files.readString(file);
            String heading = heading(set);
            return text.startsWith(heading)
                    ? Integer.parseInt(text.substring(heading.length()).strip())
                    : 0;
        } catch (IOException | NumberFormatException none) {
            return 0;
        }
    }

    /** Takes this run for a death, until {@link #clear}. */
    void starting(BundleSet set) {
        try {
            if (!readOnly) {
                Files.writeString(file, heading(set) + (deathsOf(set) + 1) + "\n");
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot write " + file + ", so an update that ends the process would stay: " + e);
        }
    }

    void clear() {
        try {
            if (!readOnly && Files.exists(file)) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "Cannot delete " + file + ": " + e);
        }
    }

    private String heading(BundleSet set) {
        return "format=1\nboot=" + bootId() + "\njars=" + new TreeMap<>(set.jarDigests()).values() + "\nstarts=";
    }

    private String bootId() {
        try {
            return String.join("", Files.readAllLines(bootIdFile));
        } catch (IOException notLinux) {
            return "";
        }
    }
}
