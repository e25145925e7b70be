package io.backlight.itests.fuzz;

import static io.backlight.itests.fuzz.Invariants.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/** Targets for the readers of the JSON files in the data folder. */
public final class StoredFiles {
    private StoredFiles() {}

    /** The reader refuses a file by setting it aside, whole. */
    public static FuzzTarget target(String name, Path file, FuzzTarget.Parser reader) {
        Path aside = file.resolveSibling(file.getFileName() + ".unreadable");
        return FuzzTarget.of(name, 256 * FuzzTarget.KIB, InputRefusal.class, input -> {
            Files.write(file, input);
            reader.parse(input);
            if (Files.exists(aside)) {
                byte[] kept = Files.readAllBytes(aside);
                Files.delete(aside);
                require(Arrays.equals(input, kept), "a refused file is kept as it was");
                throw new InputRefusal("it is set aside");
            }
        });
    }

    /** Deletes all that is in the folder. */
    public static void empty(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
