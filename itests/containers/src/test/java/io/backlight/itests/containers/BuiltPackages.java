package io.backlight.itests.containers;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The KAR and the deployment package as the build made them, and as other releases would be. */
final class BuiltPackages {
    static final Path KAR = Checkout.find(Checkout.root().resolve("features/karaf/target"), "*.kar");
    static final Path DP = Checkout.find(Checkout.root().resolve("features/kura/target"), "*.dp");
    static final String VERSION = ZipContent.of(DP).header("DeploymentPackage-Version");
    static final String NEWER = "900.0.0";
    static final String OLDER = "0.0.1";

    private BuiltPackages() {}

    /** The jars in the archive's {@code bundles} folder. */
    static List<Path> archiveBundles() {
        return Sandbox.io(() -> {
            try (Stream<Path> files = Files.walk(GatewayProcess.home().resolve("bundles"))) {
                return files.filter(file -> file.toString().endsWith(".jar"))
                        .sorted()
                        .toList();
            }
        });
    }

    static List<Path> ourBundles() {
        return archiveBundles().stream().filter(jar -> isOurs(jar.toString())).toList();
    }

    static List<String> ourSymbolicNames() {
        return ourBundles().stream()
                .map(jar -> ZipContent.of(jar).header("Bundle-SymbolicName").split(";", 2)[0])
                .toList();
    }

    static Path newerDp() {
        ZipContent dp = ZipContent.of(DP);
        dp.files()
                .replaceAll((name, content) ->
                        isOurs(name) ? withVersion(content, NEWER).bytes() : content);
        dp.editManifest(manifest -> {
            manifest.getMainAttributes().putValue("DeploymentPackage-Version", NEWER);
            manifest.getEntries().forEach((name, section) -> {
                if (isOurs(name)) {
                    section.putValue("Bundle-Version", NEWER);
                }
            });
        });
        return Sandbox.write(Sandbox.folder("dp").resolve("newer.dp"), dp.bytes());
    }

    static byte[] newerKar() {
        return kar(NEWER, bundle -> bundle, features -> features);
    }

    /** Shaped as the first release was: no singletons, no lock, and features that name one version of each other. */
    static byte[] firstReleaseKar() {
        return kar(
                OLDER,
                BuiltPackages::asFirstReleased,
                features -> features.replace(" install=\"manual\"", "")
                        .replaceAll("\"\\[([^,]+),\\d+\\)\"", "\"$1\"")
                        .replaceAll(".*backlight-container.*", ""));
    }

    static ZipContent withVersion(byte[] bundle, String version) {
        return ZipContent.of(bundle)
                .editManifest(manifest -> manifest.getMainAttributes().putValue("Bundle-Version", version));
    }

    private static ZipContent asFirstReleased(ZipContent bundle) {
        bundle.files()
                .replaceAll((name, content) -> name.matches("OSGI-INF/[^/]*\\.xml")
                        ? edit(content, xml -> xml.replaceAll("<reference name=\"dataLock\"[^>]*/>", ""))
                        : content);
        return bundle.editManifest(manifest -> manifest.getMainAttributes()
                .replaceAll((header, value) -> value.toString()
                        .replace(";singleton:=true", "")
                        .replace("(objectClass=io.backlight.api.DataLock)", "(objectClass=*)")));
    }

    private static byte[] kar(String version, UnaryOperator<ZipContent> bundles, UnaryOperator<String> features) {
        ZipContent kar = new ZipContent(new LinkedHashMap<>());
        ZipContent.of(KAR).files().forEach((name, content) -> {
            if (!name.startsWith("repository/io/backlight/")) {
                kar.files().put(name, content);
            } else if (name.endsWith(".jar")) {
                kar.files()
                        .put(
                                name.replace(VERSION, version),
                                bundles.apply(withVersion(content, version)).bytes());
            } else {
                kar.files()
                        .put(
                                name.replace(VERSION, version),
                                edit(content, xml -> features.apply(xml.replace(VERSION, version))));
            }
        });
        return kar.bytes();
    }

    private static byte[] edit(byte[] text, UnaryOperator<String> change) {
        return change.apply(new String(text, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
    }

    private static boolean isOurs(String path) {
        return path.matches(".*/backlight-[^/]*\\.jar");
    }
}
