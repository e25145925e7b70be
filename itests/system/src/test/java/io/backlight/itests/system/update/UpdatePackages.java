package io.backlight.itests.system.update;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.jar.Attributes;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** Makes keys with OpenSSL, and packages of the shipped bundles with {@code backlight pack}, as people do. */
public final class UpdatePackages {
    private final Path folder = Sandbox.folder("packages");

    public UpdatePackages() {
        key("release", "ec", "-pkeyopt", "ec_paramgen_curve:P-256");
    }

    static ProcessBuilder backlight(Object... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight").toString());
        Arrays.stream(arguments).map(String::valueOf).forEach(builder.command()::add);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return builder;
    }

    static String run(int status, ProcessBuilder command) {
        Child.Result result = Child.run(command);
        assertThat(result.status())
                .as("%s: %s", command.command(), result.output())
                .isEqualTo(status);
        return result.output();
    }

    /** Every bundle of ours that runs, each in this version. */
    Path[] release(String version) {
        return Stream.of(GatewayProcess.home().resolve("bundles").toFile().list())
                .filter(name -> name.startsWith("backlight-"))
                .map(name -> jar(name.replaceFirst("backlight-(.*)-\\d.*", "$1"), version))
                .toArray(Path[]::new);
    }

    /** The shipped bundle under another version, with these headers changed or, for an empty value, taken out. */
    public Path jar(String module, String version, String... headersAndValues) {
        return Sandbox.io(() -> {
            Path file = Files.createTempFile(folder, module, ".jar");
            try (JarInputStream in = new JarInputStream(Files.newInputStream(GatewayProcess.bundle(module)))) {
                Attributes headers = in.getManifest().getMainAttributes();
                headers.putValue("Bundle-Version", version);
                for (int i = 0; i < headersAndValues.length; i += 2) {
                    headers.putValue(headersAndValues[i], headersAndValues[i + 1]);
                }
                headers.values().removeIf(""::equals);
                try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), in.getManifest())) {
                    for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                        out.putNextEntry(new ZipEntry(entry.getName()));
                        in.transferTo(out);
                    }
                }
            }
            return file;
        });
    }

    static String shippedVersion(String module) {
        return Sandbox.io(() -> {
            try (JarInputStream in = new JarInputStream(Files.newInputStream(GatewayProcess.bundle(module)))) {
                return in.getManifest().getMainAttributes().getValue("Bundle-Version");
            }
        });
    }

    /** One that starts without a fault, and then does nothing. */
    Path idleJar(String module, String version) {
        return jar(module, version, "Service-Component", "");
    }

    void key(String name, String... kind) {
        ProcessBuilder openssl = new ProcessBuilder(
                "openssl req -x509 -nodes -days 2 -subj /CN=%1$s -keyout %1$s.key -out %1$s.crt -newkey"
                        .formatted(name)
                        .split(" "));
        openssl.command().addAll(List.of(kind));
        run(0, openssl.directory(folder.toFile()));
    }

    Path certificate(String signer) {
        return folder.resolve(signer + ".crt");
    }

    public Path pack(Path... jars) {
        return packAs("release", jars);
    }

    Path packAs(String signer, Path... jars) {
        Path file = folder.resolve(UUID.randomUUID() + ".dp");
        ProcessBuilder pack =
                backlight("pack", "--key", folder.resolve(signer + ".key"), "--cert", certificate(signer), "-o", file);
        Arrays.stream(jars).map(Path::toString).forEach(pack.command()::add);
        run(0, pack);
        return file;
    }

    /** The command that packs with the release's key under the passphrase in that file, which it does not yet name. */
    ProcessBuilder packLocked(Path passphrase, Path file, Path jar) {
        Path key = folder.resolve("locked.key");
        run(
                0,
                new ProcessBuilder(
                                "openssl",
                                "pkey",
                                "-aes256",
                                "-in",
                                "release.key",
                                "-out",
                                key.toString(),
                                "-passout",
                                "file:" + passphrase)
                        .directory(folder.toFile()));
        return backlight("pack", "--key", key, "--cert", certificate("release"), "-o", file, jar);
    }

    /** A gateway that takes these packages, with the display {@code lobby}. */
    GatewayProcess gateway(String id, String url, String... moreBrokerLines) {
        GatewayProcess gateway = new GatewayProcess(id)
                .broker(url, "remote.admin = true", "reconnect.max.s = 1", String.join("\n", moreBrokerLines))
                .simulated("lobby", "ISL97673");
        return trust(gateway, 45);
    }

    public GatewayProcess trust(GatewayProcess gateway, int trialSeconds) {
        return gateway.configure(
                "backlight.update",
                "trust = " + certificate("release"),
                "steady.s = 1",
                "max.size.mb = 4",
                "trial.s = " + trialSeconds);
    }

    /** Lets a running gateway give up soon, for a package that is meant to fail. */
    void shortenTrial(GatewayProcess gateway) {
        int mark = gateway.process().mark();
        trust(gateway, 5).process().awaitLog(mark, "Applied backlight.update");
    }

    /** The versions that an {@code info} gives the bundles of ours, by name without {@code io.backlight.}. */
    static Map<String, String> versions(JsonNode info) {
        Map<String, String> versions = new TreeMap<>();
        for (JsonNode bundle : info.path("bundles")) {
            String name = bundle.path("name").asText();
            if (name.startsWith("io.backlight.")) {
                versions.merge(
                        name.substring("io.backlight.".length()),
                        bundle.path("version").asText(),
                        (one, two) -> "twice");
            }
        }
        return versions;
    }

    static List<Path> storedFiles(GatewayProcess gateway) {
        Path updates = gateway.data().resolve("updates");
        return Sandbox.io(() -> {
            try (Stream<Path> files = Files.exists(updates) ? Files.walk(updates) : Stream.empty()) {
                return files.filter(Files::isRegularFile).toList();
            }
        });
    }
}
