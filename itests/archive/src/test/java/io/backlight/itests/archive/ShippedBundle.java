package io.backlight.itests.archive;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** One of our bundles, as it is in the archive. */
record ShippedBundle(String module, Path jar) {
    static List<ShippedBundle> all() {
        return Sandbox.io(() -> {
            try (Stream<Path> files = Files.walk(GatewayProcess.home().resolve("bundles"))) {
                return files.filter(file -> file.getFileName().toString().startsWith("backlight-"))
                        .map(file -> new ShippedBundle(
                                file.getFileName().toString().replaceAll("^backlight-|-\\d.*", ""), file))
                        .toList();
            }
        });
    }

    /** The names in a manifest header, without their attributes. */
    List<String> header(String name) {
        String value = Sandbox.io(() -> {
            try (JarFile file = new JarFile(jar.toFile())) {
                return file.getManifest().getMainAttributes().getValue(name);
            }
        });
        return value == null
                ? List.of()
                : Arrays.stream(value.replaceAll("\"[^\"]*\"", "").split(","))
                        .map(clause -> clause.replaceFirst(";.*", ""))
                        .toList();
    }

    /** The content of each entry whose name matches. */
    Map<String, byte[]> entries(String pattern) {
        return Sandbox.io(() -> {
            Map<String, byte[]> entries = new TreeMap<>();
            try (JarFile file = new JarFile(jar.toFile())) {
                for (ZipEntry entry : Collections.list(file.entries())) {
                    if (entry.getName().matches(pattern)) {
                        entries.put(entry.getName(), file.getInputStream(entry).readAllBytes());
                    }
                }
            }
            return entries;
        });
    }

    @Override
    public String toString() {
        return module;
    }
}
