package io.backlight.itests.archive;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Makes bundles for the deploy folder. Entries are not compressed, so that a test can damage one. */
final class GreeterJars {
    private GreeterJars() {}

    /** A bundle named {@code greeter}, with further headers given as name, value, name, value. */
    static byte[] greeter(String mark, String... headers) {
        return bundle(Greeter.class, "", mark, headers);
    }

    /** A greeter that is activated only once there is a configuration of this PID. */
    static byte[] configuredGreeter(String mark, String pid) {
        return bundle(Greeter.class, "configuration-policy='require' configuration-pid='" + pid + "'", mark);
    }

    static byte[] hangingActivator() {
        return bundle(
                HangingActivator.class,
                "",
                "",
                "Bundle-Activator",
                HangingActivator.class.getName(),
                "Import-Package",
                "org.osgi.framework");
    }

    private static byte[] bundle(Class<?> type, String attributes, String mark, String... headers) {
        String classFile = type.getName().replace('.', '/') + ".class";
        String component = """
                <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="greeter" %s>
                  <implementation class="%s"/>
                  <property name="mark" value="%s"/>
                </scr:component>
                """.formatted(attributes, type.getName(), mark);
        Manifest manifest = new Manifest();
        set(manifest, "Manifest-Version", "1.0", "Bundle-ManifestVersion", "2", "Bundle-SymbolicName", "greeter");
        set(manifest, "Bundle-Version", "1", "Service-Component", "greeter.xml");
        set(manifest, headers);
        return Sandbox.io(() -> {
            try (InputStream code = Greeter.class.getResourceAsStream("/" + classFile)) {
                return zip(
                        manifest,
                        Map.of(
                                classFile,
                                code.readAllBytes(),
                                "greeter.xml",
                                component.getBytes(StandardCharsets.UTF_8)));
            }
        });
    }

    /** A shipped bundle with some of its headers changed. */
    static byte[] altered(String module, String... headers) {
        return Sandbox.io(() -> {
            Map<String, byte[]> entries = new TreeMap<>();
            try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(GatewayProcess.bundle(module)))) {
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    entries.put(entry.getName(), zip.readAllBytes());
                }
            }
            Manifest manifest = new Manifest(new ByteArrayInputStream(entries.remove(JarFile.MANIFEST_NAME)));
            set(manifest, headers);
            return zip(manifest, entries);
        });
    }

    private static void set(Manifest manifest, String... headers) {
        Attributes attributes = manifest.getMainAttributes();
        for (int i = 0; i < headers.length; i += 2) {
            attributes.putValue(headers[i], headers[i + 1]);
        }
    }

    private static byte[] zip(Manifest manifest, Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream jar = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(jar)) {
            zip.putNextEntry(new ZipEntry(JarFile.MANIFEST_NAME));
            manifest.write(zip);
            for (Map.Entry<String, byte[]> file : entries.entrySet()) {
                CRC32 crc = new CRC32();
                crc.update(file.getValue());
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setMethod(ZipEntry.STORED);
                entry.setSize(file.getValue().length);
                entry.setCrc(crc.getValue());
                zip.putNextEntry(entry);
                zip.write(file.getValue());
            }
        }
        return jar.toByteArray();
    }
}
