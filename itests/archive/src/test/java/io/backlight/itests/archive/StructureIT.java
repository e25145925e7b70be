package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds the source of every module to the rules on packages and names in docs/architecture.md. */
class StructureIT {
    private static final StructureRules PROJECT = new StructureRules(JavaSource.under(Checkout.root()));

    private static final Pattern ORDER_ROW =
            Pattern.compile("(?m)^\\| `([\\w/-]+)` \\| (`[\\w.]+`(?: > `[\\w.]+`)+) \\|$");

    @Test
    void everyKindOfModuleIsRead() {
        assertThat(PROJECT.sources().stream().map(JavaSource::module).distinct())
                .contains("bundles/display", "features/cli", "features/hub", "itests/benchmarks");
    }

    @Test
    void noPackagesFormACycle() {
        assertThat(PROJECT.cycles()).isEmpty();
    }

    @Test
    void dependenciesRunInTheDirectionThatTheArchitecturePageStates() throws IOException {
        Map<String, List<String>> order = ORDER_ROW
                .matcher(Files.readString(Checkout.root().resolve("docs/architecture.md")))
                .results()
                .collect(Collectors.toMap(
                        row -> row.group(1),
                        row -> List.of(row.group(2).replace("`", "").split(" > "))));
        assertThat(PROJECT.wrongDirections(order))
                .as("breaches of the table under 'Packages' in docs/architecture.md")
                .isEmpty();
    }

    @Test
    void noPackageHasMuchMoreThanADozenClasses() {
        assertThat(PROJECT.crowdedPackages()).isEmpty();
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(PROJECT.undescribedPackages()).isEmpty();
    }

    @Test
    void noTwoClassesHaveOneName() {
        assertThat(PROJECT.namesakes()).isEmpty();
    }

    @Test
    void noModuleReachesIntoAnothersInternals() {
        assertThat(PROJECT.usesOfForeignInternals()).isEmpty();
    }
}
