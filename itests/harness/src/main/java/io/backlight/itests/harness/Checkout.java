package io.backlight.itests.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Finds what the build has made. */
public final class Checkout {
    private Checkout() {}

    /** The top of the source tree that the tests were started in. */
    public static Path root() {
        for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
            if (Files.isDirectory(folder.resolve("features/distribution"))) {
                return folder;
            }
        }
        throw new IllegalStateException("run the tests from within the source tree");
    }

    public static Path archive() {
        return find(root().resolve("features/distribution/target"), "backlight-gateway-*.tar.gz");
    }

    /** The one file in the folder that matches. */
    public static Path find(Path folder, String glob) {
        List<Path> found = new ArrayList<>();
        try (var files = Files.newDirectoryStream(folder, glob)) {
            files.forEach(found::add);
        } catch (IOException e) {
            throw new UncheckedIOException("run `mvn -DskipTests package` first", e);
        }
        if (found.size() != 1) {
            throw new IllegalStateException("expected one " + glob + " in " + folder + ", but found " + found);
        }
        return found.get(0);
    }

    /** The {@code java} that runs the tests. */
    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }
}
