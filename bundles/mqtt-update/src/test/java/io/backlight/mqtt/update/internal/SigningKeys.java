package io.backlight.mqtt.update.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import jdk.security.jarsigner.JarSigner;

/** Keys from the JDK's keytool, and zips as maps from entry to text. An authority has issued two of the keys. */
final class SigningKeys {
    private static final char[] PASSWORD = "secret".toCharArray();
    private static final KeyStore STORE = generate();

    private SigningKeys() {}

    static Path trust(Path folder, String... aliases) throws Exception {
        StringBuilder pem = new StringBuilder("Any text may stand between the blocks.\n");
        for (String alias : aliases) {
            pem.append("-----BEGIN CERTIFICATE-----\n")
                    .append(Base64.getMimeEncoder()
                            .encodeToString(STORE.getCertificate(alias).getEncoded()))
                    .append("\n-----END CERTIFICATE-----\n");
        }
        return Files.writeString(folder.resolve("trust.pem"), pem);
    }

    /** An unsigned package. */
    static Map<String, String> entries(String... bundles) {
        StringBuilder manifest = new StringBuilder(
                "Manifest-Version: 1.0\r\nDeploymentPackage-SymbolicName: site\r\nDeploymentPackage-Version: 1.2\r\n\r\n");
        Map<String, String> entries = new LinkedHashMap<>(Map.of(JarFile.MANIFEST_NAME, ""));
        for (String name : bundles) {
            manifest.append("Name: ").append(name).append("\r\nBundle-SymbolicName: b\r\n\r\n");
            entries.put(name, "content of " + name);
        }
        entries.put(JarFile.MANIFEST_NAME, manifest.toString());
        return entries;
    }

    static Map<String, String> sign(Path folder, String alias, Map<String, String> entries) throws Exception {
        var key = (KeyStore.PrivateKeyEntry) STORE.getEntry(alias, new KeyStore.PasswordProtection(PASSWORD));
        ByteArrayOutputStream signed = new ByteArrayOutputStream();
        try (ZipFile zip = new ZipFile(
                Files.write(folder.resolve("unsigned"), zip(entries)).toFile())) {
            new JarSigner.Builder(key).signerName(alias).build().sign(zip, signed);
        }
        Map<String, String> result = new LinkedHashMap<>();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(signed.toByteArray()))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                result.put(entry.getName(), new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
            }
        }
        return result;
    }

    static byte[] zip(Map<String, String> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                out.putNextEntry(new ZipEntry(entry.getKey()));
                out.write(entry.getValue().getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return bytes.toByteArray();
    }

    private static KeyStore generate() {
        try {
            Path file = Files.createTempDirectory("keys").resolve("keys.p12");
            for (String key : List.of(
                    "release",
                    "ca -ext bc:c",
                    "builder -signer ca -ext eku=codeSigning",
                    "login -signer ca -ext eku=clientAuth")) {
                String alias = key.split(" ", 2)[0];
                ProcessBuilder keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-keystore",
                        file.toString());
                String options = "-J-XX:TieredStopAtLevel=1 -genkeypair -keyalg EC -storepass secret -dname CN=" + alias
                        + " -alias " + key;
                keytool.command().addAll(List.of(options.split(" ", -1)));
                Process process = keytool.redirectErrorStream(true).start();
                String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                assertThat(process.waitFor()).as(output).isZero();
            }
            KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD);
            Files.delete(file);
            Files.delete(file.getParent());
            return store;
        } catch (IOException | GeneralSecurityException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
