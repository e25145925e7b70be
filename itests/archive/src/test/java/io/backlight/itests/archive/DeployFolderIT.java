package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the packaged gateway makes of the jars in its deploy folder. */
class DeployFolderIT {
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.deploy.absence.ms=400")
            .start();
    private int mark;

    @AfterEach
    void stop() {
        gateway.close();
    }

    private void put(String fileName, byte[] jar, String... expectedLog) {
        mark = gateway.process().mark();
        Sandbox.write(gateway.data().resolve("deploy").resolve(fileName), jar);
        expect(expectedLog);
    }

    private void delete(String fileName, String... expectedLog) {
        mark = gateway.process().mark();
        Sandbox.delete(gateway.data().resolve("deploy").resolve(fileName));
        expect(expectedLog);
    }

    private void expect(String... parts) {
        gateway.process().awaitLog(mark, parts);
    }

    private List<String> greetings() {
        return gateway.process().log().stream()
                .filter(line -> line.startsWith("greeter "))
                .toList();
    }

    @Test
    void aBundleIsInstalledReplacedByItsNamesakeAndRemoved() {
        put("a.jar", GreeterJars.greeter("first"), "Deployed greeter 1.0.0 from a.jar");
        put("b.jar", GreeterJars.greeter("second"), "Deployed greeter 1.0.0 from b.jar");
        put(
                "c.jar",
                GreeterJars.greeter("old", "Bundle-Version", "0.9"),
                "Refused deploy/c.jar",
                "b.jar has a newer version");
        Sandbox.delete(gateway.data().resolve("deploy/c.jar"));
        delete("b.jar", "Deployed greeter 1.0.0 from a.jar");
        delete("a.jar", "Removed greeter");

        assertThat(greetings())
                .containsExactly(
                        "greeter up: first", "greeter down: first",
                        "greeter up: second", "greeter down: second",
                        "greeter up: first", "greeter down: first");
    }

    @Test
    void aJarThatIsBrokenOrDoesNotFitLeavesTheOldOneUntouched() {
        byte[] next = GreeterJars.greeter("next");
        byte[] damaged = next.clone();
        damaged[new String(next, StandardCharsets.ISO_8859_1).indexOf("cannot greet")]++;
        put("a.jar", GreeterJars.greeter("first"), "Deployed");

        put("a.jar", Arrays.copyOf(next, next.length / 2), "Refused deploy/a.jar", "cannot be read as a bundle");
        put("a.jar", new byte[0], "Refused deploy/a.jar", "cannot be read as a bundle");
        put("a.jar", damaged, "Refused deploy/a.jar", "Greeter.class in it is damaged");
        put("a.jar", GreeterJars.greeter("x", "Bundle-Version", "one"), "Refused deploy/a.jar", "invalid version");
        put("a.jar", GreeterJars.greeter("x", "Import-Package", "not.there"), "Refused deploy/a.jar", "not.there");
        put("a.jar", GreeterJars.greeter("x", "Import-Package", "a,a"), "Refused deploy/a.jar", "Duplicate import");
        assertThat(greetings()).containsExactly("greeter up: first");

        put("a.jar", next, "greeter up: next");
    }

    @Test
    void aJarThatIsAwayAndThenHalfWrittenIsNeverStopped() {
        byte[] jar = GreeterJars.greeter("first");
        gateway.stop();
        gateway.environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.deploy.absence.ms=3600000")
                .start();
        put("a.jar", jar, "Deployed");

        Sandbox.delete(gateway.data().resolve("deploy/a.jar"));
        // Each refusal shows that two scans have passed.
        put("b.jar", new byte[0], "Refused deploy/b.jar");
        put("c.jar", new byte[0], "Refused deploy/c.jar");
        put("a.jar", jar, "a.jar is back unchanged");
        put("a.jar", Arrays.copyOf(jar, jar.length - 1), "Refused deploy/a.jar");
        put("a.jar", jar, "a.jar is back unchanged");

        assertThat(greetings()).containsExactly("greeter up: first");
    }

    @Test
    void aBundleThatFailsToStartGivesWayToTheOneBefore() {
        put("a.jar", GreeterJars.greeter("first"), "Deployed");

        put("a.jar", GreeterJars.greeter("throwing"), "Refused deploy/a.jar", "cannot greet");
        expect("Deployed greeter");
        put(
                "a.jar",
                GreeterJars.greeter("x", "Bundle-Activator", "not.There"),
                "Refused deploy/a.jar",
                "does not start");
        expect("Deployed greeter");

        assertThat(greetings()).last().isEqualTo("greeter up: first");
    }

    @Test
    void aBundleWaitsForTheLibraryThatItNeeds() {
        put("a.jar", GreeterJars.greeter("needy", "Import-Package", "library"), "Refused deploy/a.jar");
        byte[] library = GreeterJars.greeter("library", "Bundle-SymbolicName", "library", "Export-Package", "library");

        put("library.jar", library, "greeter up: needy");
        delete("library.jar", "Keeping the deployed library", "greeter would be left without");
        delete("a.jar", "Removed library");
    }

    @Test
    void aReplacementOutlastsARestartUntilItsJarIsRemoved() {
        put("new.jar", GreeterJars.altered("display", "Bundle-Version", "99"), "Deployed io.backlight.display 99.0.0");
        gateway.kill();
        gateway.start("--shell").process().type("lb -s");
        assertThat(gateway.awaitLog("|io.backlight.display ")).contains("Active", "99.0.0");

        delete("new.jar", "Returned to the shipped io.backlight.display");
    }

    @Test
    void aShippedBundleIsNotReplacedByAnOlderOneOrOneThatOthersCannotUse() {
        put("old.jar", GreeterJars.altered("display", "Bundle-Version", "0.0.1"), "Refused", "older than the shipped");
        put(
                "api.jar",
                GreeterJars.altered("api", "Export-Package", "none"),
                "Refused deploy/api.jar",
                "would be left without");

        assertThat(gateway.process().log()).noneMatch(line -> line.contains("Deployed"));
    }

    @Test
    void aFailingReplacementFoundAtStartGivesWayToTheShippedBundle() {
        gateway.stop();
        Sandbox.write(
                gateway.data().resolve("deploy/bad.jar"),
                GreeterJars.altered("display", "Bundle-Activator", "not.There"));

        gateway.start().awaitLog("Refused deploy/bad.jar", "does not start");
        gateway.awaitLog("Returned to the shipped io.backlight.display");
    }
}
