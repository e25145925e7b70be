package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.product.GatewayProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each bundle may know of, read from the manifests that were built. */
class DependencyRulesIT {
    private static final String API = "io.backlight.api";

    /** For each bundle: the parts of the API that it may use beside the root package, and its libraries. */
    private static final Map<String, String> ALLOWED = Map.ofEntries(
            Map.entry("api", "bus config fault"),
            Map.entry("config", "bus config json"),
            Map.entry("transport-sim", "bus config json"),
            Map.entry("container", "bus config"),
            Map.entry("transport-mux", "bus config"),
            Map.entry("transport-pi4j", "bus config pi4j jna"),
            Map.entry("driver-isl976xx", "bus chip config fault"),
            Map.entry("display", "automation bus chip config display fault json"),
            Map.entry("schedule", "automation bus config display mqtt json"),
            Map.entry("ambient", "automation bus config display fault journal mqtt json"),
            Map.entry("journal", "bus config fault journal json"),
            Map.entry("fault-monitor", "bus config display fault journal json"),
            Map.entry("mqtt-connection", "bus config fault journal mqtt"),
            Map.entry("mqtt-bridge", "bus config display fault journal mqtt json"),
            Map.entry("mqtt-admin", "automation bus config display fault mqtt json"),
            Map.entry("mqtt-homeassistant", "display fault mqtt json"),
            Map.entry("mqtt-remote-config", "bus config mqtt json"),
            Map.entry("mqtt-update", "bus config display fault journal mqtt json"),
            Map.entry("mqtt-sparkplug", "bus config display fault journal mqtt json"),
            Map.entry("shell", "automation bus config display fault gogo json"));

    private static final Map<String, String> LIBRARIES = Map.of(
            "com.fasterxml.jackson.core", "json",
            "com.pi4j", "pi4j",
            "com.sun.jna", "jna",
            "org.apache.felix.service.command", "gogo");

    static List<ShippedBundle> bundles() {
        return ShippedBundle.all();
    }

    @Test
    void everyBundleHasARule() {
        assertThat(bundles()).map(ShippedBundle::module).hasSameElementsAs(ALLOWED.keySet());
    }

    @ParameterizedTest
    @MethodSource("bundles")
    void aBundleImportsOnlyWhatItsJobNeeds(ShippedBundle bundle) {
        assertThat(bundle.header("Import-Package"))
                .filteredOn(name -> !name.equals(API) && !name.matches("(javax?|org\\.osgi)\\..*"))
                .map(DependencyRulesIT::part)
                .isSubsetOf(ALLOWED.get(bundle.module()).split(" "));
        assertThat(bundle.header("Require-Bundle")).isEmpty();
        assertThat(bundle.header("DynamicImport-Package")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("bundles")
    void onlyTheApiExportsAndNoBundleCarriesAnothersCode(ShippedBundle bundle) {
        String own = bundle.header("Bundle-SymbolicName").get(0).replace("fault.monitor", "monitor");
        assertThat(bundle.header("Export-Package").isEmpty()).isEqualTo(!own.equals(API));
        assertThat(bundle.entries("io/backlight/(?!support/).*\\.class").keySet())
                .isNotEmpty()
                .allMatch(name -> name.startsWith(own.replace('.', '/') + "/"));
    }

    @Test
    void theArchiveHasNoBroker() throws IOException {
        try (Stream<Path> files = Files.walk(GatewayProcess.home())) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .contains("backlight-launcher.jar")
                    .noneMatch(name -> name.matches("(artemis|netty|demo).*\\.jar"));
        }
    }

    private static String part(String imported) {
        return LIBRARIES.entrySet().stream()
                .filter(library -> imported.startsWith(library.getKey()))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse(imported.replace(API + ".", ""));
    }
}
