package io.backlight.itests.containers;

import io.backlight.itests.harness.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The files in a jar, a KAR or a deployment package, in their order, to be read or changed. */
record ZipContent(Map<String, byte[]> files) {
    static ZipContent of(Path file) {
        return of(Sandbox.io(() -> Files.readAllBytes(file)));
    }

    static ZipContent of(byte[] bytes) {
        return Sandbox.io(() -> {
            Map<String, byte[]> files = new LinkedHashMap<>();
            try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    if (!entry.isDirectory()) {
                        files.put(entry.getName(), zip.readAllBytes());
                    }
                }
            }
            return new ZipContent(files);
        });
    }

    Manifest manifest() {
        return Sandbox.io(
                () -> new Manifest(new ByteArrayInputStream(files.getOrDefault(JarFile.MANIFEST_NAME, new byte[0]))));
    }

    String header(String name) {
        return manifest().getMainAttributes().getValue(name);
    }

    ZipContent editManifest(Consumer<Manifest> edit) {
        Manifest manifest = manifest();
        edit.accept(manifest);
        files.put(JarFile.MANIFEST_NAME, Sandbox.io(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            manifest.write(bytes);
            return bytes.toByteArray();
        }));
        return this;
    }

    byte[] bytes() {
        return Sandbox.io(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
                for (Map.Entry<String, byte[]> file : files.entrySet()) {
                    zip.putNextEntry(new ZipEntry(file.getKey()));
                    zip.write(file.getValue());
                }
            }
            return bytes.toByteArray();
        });
    }
}
