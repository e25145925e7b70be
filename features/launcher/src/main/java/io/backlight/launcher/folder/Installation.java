package io.backlight.launcher.folder;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.jar.JarFile;
import org.osgi.framework.Constants;

/** The unpacked archive. Nothing is ever written to it. */
public record Installation(Path home) {
    public static String version() {
        return Objects.requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public List<Path> bundles() throws IOException {
        return list(home.resolve("bundles"), "*.jar");
    }

    public List<Path> shellBundles() throws IOException {
        return list(home.resolve("bundles/shell"), "*.jar");
    }

    /** The exports of the API jars on the class path, which the launcher shares with the bundles. */
    public String sharedPackages() throws IOException {
        StringJoiner packages = new StringJoiner(",");
        for (Path api : list(home.resolve("lib"), "{org.osgi.,slf4j-api}*.jar")) {
            try (JarFile jar = new JarFile(api.toFile(), false)) {
                packages.add(jar.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE));
            }
        }
        return packages.toString();
    }

    private static List<Path> list(Path folder, String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
            entries.forEach(files::add);
        }
        Collections.sort(files);
        return files;
    }
}
