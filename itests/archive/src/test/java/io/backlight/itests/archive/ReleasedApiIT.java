package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped API against that of the last release, by bnd's baseline and by running a program built on the old one. */
class ReleasedApiIT {
    private static final String API = "io.backlight.api";
    private static final String SOURCES = BundleCompiler.released("api.txt");
    private static final Path RELEASED = BundleCompiler.build(API, SOURCES);

    @Test
    void nothingIsBrokenAndEachPackageThatGrewHasANewVersion() throws Exception {
        assertThat(objections(GatewayProcess.bundle("api"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "long readNanos(); | '' | 1.1.0 | io.backlight.api.bus breaks: | readNanos",
                "long readNanos(); | '' | 2.0.0 | io.backlight.api.bus breaks: | readNanos",
                "long readNanos(); | long readNanos(); void reset(); | 1.1.0 | io.backlight.api.bus breaks: | reset",
                "Nanos, long highNanos) { | Nanos, int highNanos) { | 1.1.0 | io.backlight.api.bus breaks: | <init>(long,long)",
                "long readNanos(); | long readNanos(); default void reset() {} | 1.0.0 | needs @Version 1.1.0 | reset"
            })
    void theBaselineCatches(String before, String after, String version, String verdict, String member)
            throws Exception {
        assertThat(SOURCES).contains(before);
        String changed = SOURCES.replace(before, after).replace("\"1.0.0\"", '"' + version + '"');

        assertThat(objections(BundleCompiler.build(API, changed)))
                .singleElement()
                .asString()
                .contains(verdict, member);
    }

    @Test
    void aProgramBuiltOnTheReleaseRunsUnchanged() {
        Path program = BundleCompiler.build("customer", BundleCompiler.released("program.txt"), RELEASED);
        try (GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673", "enable.gpio = relay1")) {
            Sandbox.write(gateway.data().resolve("deploy/customer.jar"), Sandbox.io(() -> Files.readAllBytes(program)));

            gateway.start().awaitLog("program made [1] and 3");

            gateway.awaitLog("program sets relay1 true");
            assertThat(gateway.awaitLog("program got")).isEqualTo("program got 40.0 [0, 1]");
            gateway.awaitLog("program read from a customer");
            assertThat(gateway.process().log()).noneMatch(line -> line.contains("Refused"));
        }
    }

    /** A break counts even with a new major version, as that would lock every released program out. */
    private static List<String> objections(Path api) throws Exception {
        List<String> objections = new ArrayList<>();
        try (Processor reporter = new Processor();
                Jar newer = new Jar(api.toFile());
                Jar older = new Jar(RELEASED.toFile())) {
            for (Baseline.Info each : new Baseline(reporter, new DiffPluginImpl()).baseline(newer, older, null)) {
                Delta delta = each.packageDiff.getDelta();
                if (delta == Delta.MAJOR || delta == Delta.REMOVED) {
                    objections.add(each.packageName + " breaks: "
                            + changes(each.packageDiff, "").toList());
                } else if (each.mismatch) {
                    objections.add(each.packageName + " needs @Version " + each.suggestedVersion + ": "
                            + changes(each.packageDiff, "").toList());
                }
            }
        }
        return objections;
    }

    private static Stream<String> changes(Diff diff, String owner) {
        return switch (diff.getDelta()) {
            case UNCHANGED, IGNORED -> Stream.empty();
            case ADDED, REMOVED -> Stream.of(diff.getDelta() + " " + owner + " " + diff.getName());
            default -> diff.getChildren().stream().flatMap(child -> changes(child, diff.getName()));
        };
    }
}
