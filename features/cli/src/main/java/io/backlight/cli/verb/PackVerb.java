package io.backlight.cli.verb;

import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.update.PackageWriter;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.JsonValue;
import io.backlight.mqtt.connection.standalone.SigningKeyFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "pack", description = "Make a signed package of bundles, for 'update'.")
public final class PackVerb extends Subcommand {
    @Option(
            names = "--key",
            paramLabel = "KEY.pem",
            required = true,
            description = "The private key to sign with; its passphrase in --tls-password-file.")
    Path key = Path.of("");

    @Option(
            names = "--cert",
            paramLabel = "CERT.pem",
            required = true,
            description = "Its certificate, with any issuers.")
    Path certificate = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.dp",
            required = true,
            description = "The package to write.")
    Path file = Path.of("");

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The package's name (that of its first bundle, by name).")
    @Nullable
    String name;

    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = "The package's version (that of the same bundle).")
    @Nullable
    String version;

    @Parameters(paramLabel = "JAR", arity = "1..*", description = "The bundles.")
    List<Path> jars = List.of();

    @Override
    void execute(BrokerOptions options, Printer output) throws VerbFailure {
        if (ModuleLayer.boot().findModule("jdk.jartool").isEmpty()) {
            throw new VerbFailure(VerbFailure.REFUSED, "this Java has no jar signer; set JAVA_HOME to a JDK");
        } else if (file.toString().endsWith(".jar")
                || file.equals(key)
                || file.equals(certificate)
                || file.equals(options.passphraseFile())) {
            throw new VerbFailure(
                    VerbFailure.USAGE, "-o is " + file + ", which would be overwritten; name a file such as update.dp");
        }
        PackageWriter writer = new PackageWriter(jars);
        PackageWriter.PackedBundle first = writer.bundles().get(0);
        String packageName = Objects.requireNonNullElse(name, first.name());
        String packageVersion = Objects.requireNonNullElse(version, first.version());
        writer.write(file, packageName, packageVersion, signingKey(options));
        List<String> bundles = writer.bundles().stream()
                .map(bundle -> bundle.name() + " " + bundle.version())
                .toList();
        List<String> lines = new ArrayList<>(List.of("Packed " + packageName + " " + packageVersion + " into " + file));
        bundles.forEach(bundle -> lines.add("  " + bundle));
        output.show(
                new JsonValue(new TreeMap<>(
                        Map.of("file", file, "name", packageName, "version", packageVersion, "bundles", bundles))),
                lines);
    }

    private KeyStore.PrivateKeyEntry signingKey(BrokerOptions options) throws VerbFailure {
        try {
            return SigningKeyFiles.read(certificate, key, options.passphraseFile());
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.USAGE, String.valueOf(e.getMessage()));
        }
    }
}
