package io.backlight.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The KAR and the deployment package against the archive, whatever bundles that has. */
class PackageContentsIT {
    /** All but the OSGi services, which a container has itself. */
    private final List<String> needed = BuiltPackages.archiveBundles().stream()
            .map(jar -> jar.getFileName().toString())
            .filter(name -> !name.startsWith("org.apache.felix."))
            .toList();

    @Test
    void theDeploymentPackageHasEachBundleOfTheArchiveAndTheOneForKurasConsole() {
        List<String> expected = new ArrayList<>(needed);
        expected.add("backlight-kura-" + BuiltPackages.VERSION + ".jar");

        assertThat(jarsIn(BuiltPackages.DP)).containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void theKarHasEachBundleOfTheArchive() {
        assertThat(jarsIn(BuiltPackages.KAR)).containsAll(needed);
    }

    @Test
    void eachOfOurBundlesIsASingleton() {
        assertThat(BuiltPackages.ourBundles())
                .isNotEmpty()
                .allSatisfy(jar -> assertThat(ZipContent.of(jar).header("Bundle-SymbolicName"))
                        .endsWith(";singleton:=true"));
    }

    /** What SLF4J 2 added is reached through the types of its {@code spi} and {@code event} packages. */
    @Test
    void pi4jNamesNoTypeThatSlf4j17Lacks() {
        List<String> types = ZipContent.of(BuiltPackages.DP).files().entrySet().stream()
                .filter(file -> file.getKey().contains("pi4j-core"))
                .flatMap(file -> ZipContent.of(file.getValue()).files().values().stream())
                .flatMap(code -> Pattern.compile("org/slf4j/[\\w/]+")
                        .matcher(new String(code, StandardCharsets.ISO_8859_1))
                        .results())
                .map(MatchResult::group)
                .toList();

        assertThat(types).containsOnly("org/slf4j/Logger", "org/slf4j/LoggerFactory");
    }

    private static List<String> jarsIn(Path file) {
        return ZipContent.of(file).files().keySet().stream()
                .filter(name -> name.endsWith(".jar"))
                .map(name -> name.substring(name.lastIndexOf('/') + 1))
                .toList();
    }
}
