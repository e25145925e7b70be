package io.backlight.itests.osgi;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.assertj.core.api.Assertions;
import org.awaitility.Awaitility;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;

/** Jars that the containers need beside the product. */
final class Jars {
    private Jars() {}

    /** The harness as one bundle with its libraries inside, so that none of them can stand in for the product's. */
    static Path harness() throws IOException {
        Map<String, byte[]> libraries = new LinkedHashMap<>();
        for (Class<?> member : List.of(
                TestClient.class,
                MqttAsyncClient.class,
                JsonNode.class,
                JsonParser.class,
                JsonValue.class,
                Assertions.class,
                Awaitility.class,
                org.hamcrest.Matchers.class)) {
            Path jar = Path.of(
                    Sandbox.io(member.getProtectionDomain().getCodeSource().getLocation()::toURI));
            libraries.put(jar.getFileName().toString(), Files.readAllBytes(jar));
        }
        return write(
                Map.of(
                        "Bundle-ManifestVersion", "2",
                        "Bundle-SymbolicName", "test.harness",
                        "Bundle-ClassPath", String.join(",", libraries.keySet()),
                        "Import-Package", "javax.net,javax.net.ssl",
                        "Export-Package",
                                "io.backlight.itests.harness,io.backlight.itests.harness.server,io.backlight.itests.harness.product,"
                                        + "com.fasterxml.jackson.databind,org.assertj.core.api,"
                                        + "org.awaitility,org.awaitility.core"),
                libraries);
    }

    static Path agent(Class<?> main) throws IOException {
        String name = main.getName().replace('.', '/') + ".class";
        try (InputStream code = main.getResourceAsStream("/" + name)) {
            return write(Map.of("Premain-Class", main.getName()), Map.of(name, code.readAllBytes()));
        }
    }

    private static Path write(Map<String, String> headers, Map<String, byte[]> entries) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.forEach(manifest.getMainAttributes()::putValue);
        Path file = Sandbox.folder("jar").resolve("test.jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                jar.putNextEntry(new JarEntry(entry.getKey()));
                jar.write(entry.getValue());
            }
        }
        return file;
    }
}
