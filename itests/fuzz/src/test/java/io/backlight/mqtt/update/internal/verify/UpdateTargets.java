package io.backlight.mqtt.update.internal.verify;

import static io.backlight.itests.fuzz.Invariants.require;
import static io.backlight.itests.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.SeedKeys;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateRequest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import jdk.security.jarsigner.JarSigner;

public final class UpdateTargets implements TargetSet {
    private static final int MAX_BYTES = 256 * FuzzTarget.KIB;
    private static final Instant NOW = Instant.parse("2027-01-31T12:00:00Z");
    private static final String ENTRY_MARK = "\n== ";
    private static final String UNSIGNED = """
            META-INF/MANIFEST.MF
            Manifest-Version: 1.0
            DeploymentPackage-SymbolicName: site
            DeploymentPackage-Version: 1.2.0

            Name: bundles/a.jar
            Bundle-SymbolicName: a


            == bundles/a.jar
            content""";

    @Override
    public List<FuzzTarget> targets(Path folder) throws Exception {
        SeedKeys keys = SeedKeys.make();
        Path pem = Files.writeString(folder.resolve("trust.pem"), keys.certificatePem());
        TrustedSigners trusted = TrustedSigners.read(pem);
        Path file = folder.resolve("package.dp");
        byte[] signed = signed(Files.write(file, zipped(UNSIGNED.getBytes(UTF_8))), keys);
        FuzzTarget.Parser verifier = input -> {
            SignedPackage found = SignedPackage.verify(Files.write(file, input), trusted, 1 << 20, NOW);
            found.unpack(folder.resolve("unpacked"));
            requireEqual(
                    List.of("site", "1.2.0", Set.of("bundles/a.jar"), "content"),
                    List.of(
                            found.name(),
                            found.version(),
                            found.bundles(),
                            Files.readString(folder.resolve("unpacked/1.jar"))));
        };
        return List.of(
                FuzzTarget.of("package-zip", 4 * FuzzTarget.KIB, UpdateException.class, verifier)
                        .accepting(signed)
                        .refusing(zipped(UNSIGNED.getBytes(UTF_8))),
                FuzzTarget.of(
                                "package-entries",
                                MAX_BYTES,
                                UpdateException.class,
                                input -> verifier.parse(zipped(input)))
                        .accepting(unzipped(signed))
                        .refusing(UNSIGNED, "a/\n\n== ../b\nc"),
                FuzzTarget.of(
                                "trust-file",
                                1024 * FuzzTarget.KIB,
                                IOException.class,
                                input -> TrustedSigners.read(Files.write(pem, input)))
                        .accepting(keys.certificatePem())
                        .refusing("-----BEGIN CERTIFICATE-----\n"),
                FuzzTarget.of(
                                "update-request",
                                Received.MAX_PAYLOAD_BYTES,
                                UpdateException.class,
                                UpdateTargets::request)
                        .accepting(
                                "{`id`:1,`action`:`piece`,`sha256`:`" + "a".repeat(64) + "`,`offset`:0,`data`:`AAE=`}",
                                "{`action`:`offer`,`sha256`:`" + "a".repeat(64) + "`,`size`:2}",
                                "{`action`:`revert`,`attempt`:`a-1`}")
                        .refusing("{`action`:`install`}"));
    }

    private static void request(byte[] input) throws UpdateException {
        UpdateRequest request = UpdateRequest.parse(input);
        request.id();
        switch (request.action()) {
            case OFFER -> require(request.bytes("size") >= 0 && request.sha256().length() == 64, "an offer is whole");
            case PIECE ->
                require(request.bytes("offset") >= 0 && request.data().length < input.length, "a piece is whole");
            default -> require(!request.attempt().isEmpty(), "an attempt has a name");
        }
    }

    private static byte[] signed(Path unsigned, SeedKeys keys) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipFile in = new ZipFile(unsigned.toFile())) {
            new JarSigner.Builder(new KeyStore.PrivateKeyEntry(keys.key(), new Certificate[] {keys.certificate()}))
                    .build()
                    .sign(in, out);
        }
        return out.toByteArray();
    }

    /** Packs entries, each a line with its name and then its content, so that a change is not stopped by the zip format. */
    private static byte[] zipped(byte[] input) throws IOException {
        Map<String, String> entries = new LinkedHashMap<>();
        for (String entry : new String(input, ISO_8859_1).split(ENTRY_MARK, -1)) {
            String[] parts = entry.split("\n", 2);
            entries.put(parts[0].substring(0, Math.min(parts[0].length(), 30_000)), parts.length == 1 ? "" : parts[1]);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(ISO_8859_1));
            }
        }
        return out.toByteArray();
    }

    private static byte[] unzipped(byte[] file) throws IOException {
        List<String> entries = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(file))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.add(entry.getName() + "\n" + new String(zip.readAllBytes(), ISO_8859_1));
            }
        }
        return String.join(ENTRY_MARK, entries).getBytes(ISO_8859_1);
    }
}
