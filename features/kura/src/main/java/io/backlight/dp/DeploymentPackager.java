package io.backlight.dp;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Writes the deployment package: every bundle that it is given, less those that Kura has itself. */
public final class DeploymentPackager {
    private static final String NAME = "backlight-gateway";

    /** Declarative Services, Config Admin, Metatype and Gogo. */
    private static final String KURA_HAS = "org.apache.felix.";

    /** Kura 5.6 lacks it. Kura 6 may have the very same version, and then refuses a second under that name. */
    private static final String JACKSON = "com.fasterxml.jackson.core.jackson-core";

    private static final String CHANGED = "Backlight-Changed";
    private static final String SYMBOLIC_NAME = "Bundle-SymbolicName";
    private static final String VERSION = "Bundle-Version";
    private static final String IMPORTS = "Import-Package";

    private final LocalDateTime time;
    private final Manifest manifest = new Manifest();
    private final Map<String, byte[]> bundles = new LinkedHashMap<>();

    private DeploymentPackager(String version, LocalDateTime time) {
        this.time = time;
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue("DeploymentPackage-SymbolicName", NAME);
        headers.putValue("DeploymentPackage-Version", version.replaceFirst("-", "."));
    }

    /** Takes the folder to write to, the version, the time for the entries, and then jars or folders of jars. */
    public static void main(String[] arguments) throws IOException {
        Path target = Path.of(arguments[0]);
        DeploymentPackager packager = new DeploymentPackager(
                arguments[1], OffsetDateTime.parse(arguments[2]).toLocalDateTime());
        for (Path jar : jars(List.of(arguments).subList(3, arguments.length))) {
            packager.add(jar);
        }
        try (DirectoryStream<Path> earlier = Files.newDirectoryStream(target, "*.dp")) {
            for (Path file : earlier) {
                Files.delete(file);
            }
        }
        Files.write(
                target.resolve(NAME + "_" + arguments[1] + ".dp"), packager.zip(packager.manifest, packager.bundles));
    }

    /** In the order of starting. Configuration is last, when every validator is there to judge it. */
    private static List<Path> jars(List<String> places) throws IOException {
        List<Path> jars = new ArrayList<>();
        for (String place : places) {
            try (Stream<Path> files = Files.walk(Path.of(place))) {
                files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(jars::add);
            }
        }
        jars.sort(Comparator.comparing(jar -> String.valueOf(jar.getFileName()).startsWith("backlight-config-")));
        return jars;
    }

    private void add(Path jar) throws IOException {
        byte[] content = Files.readAllBytes(jar);
        Map<String, byte[]> entries = unzip(content);
        Manifest own = new Manifest(new ByteArrayInputStream(entries.getOrDefault(JarFile.MANIFEST_NAME, new byte[0])));
        Attributes headers = own.getMainAttributes();
        if (headers.getValue(SYMBOLIC_NAME) == null) {
            throw new IOException(jar + " has no " + SYMBOLIC_NAME + "; a deployment package holds only bundles");
        }
        String name = headers.getValue(SYMBOLIC_NAME).split(";", 2)[0].strip();
        if (name.startsWith(KURA_HAS)) {
            return;
        }
        if (name.equals("pi4j-core")) {
            acceptOlderSlf4j(headers);
        } else if (name.equals(JACKSON)) {
            name = NAME + ".jackson-core";
            headers.putValue(SYMBOLIC_NAME, name);
            headers.putValue(CHANGED, "The symbolic name was " + JACKSON);
        }
        if (headers.getValue(CHANGED) != null) {
            entries.remove(JarFile.MANIFEST_NAME);
            content = zip(own, entries);
        }
        Attributes section = new Attributes();
        section.putValue(SYMBOLIC_NAME, name);
        section.putValue(VERSION, headers.getValue(VERSION));
        String path = "bundles/" + jar.getFileName();
        manifest.getEntries().put(path, section);
        bundles.put(path, content);
    }

    /** Kura 5.6 has SLF4J 1.7. Pi4J asks for 2, but calls nothing that 1.7 lacks. */
    private static void acceptOlderSlf4j(Attributes headers) throws IOException {
        String asked = "org.slf4j;version=\"[2.0,3)\"";
        String imports = headers.getValue(IMPORTS);
        if (!imports.contains(asked)) {
            throw new IOException("Pi4J no longer imports " + asked + "; check that it still runs on SLF4J 1.7");
        }
        headers.putValue(IMPORTS, imports.replace(asked, "org.slf4j;version=\"[1.7,3)\""));
        headers.putValue(CHANGED, "The import of org.slf4j is widened to take 1.7");
    }

    private static Map<String, byte[]> unzip(byte[] jar) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(jar))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), zip.readAllBytes());
            }
        }
        return entries;
    }

    /** The manifest comes first, as a package is read as a stream. */
    private byte[] zip(Manifest first, Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(entry(JarFile.MANIFEST_NAME));
            first.write(zip);
            for (Map.Entry<String, byte[]> each : entries.entrySet()) {
                zip.putNextEntry(entry(each.getKey()));
                zip.write(each.getValue());
            }
        }
        return bytes.toByteArray();
    }

    private ZipEntry entry(String name) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(time);
        return entry;
    }
}
