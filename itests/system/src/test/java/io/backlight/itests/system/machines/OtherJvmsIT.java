package io.backlight.itests.system.machines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A short run of the archive on ARM and on Java 25. */
class OtherJvmsIT {
    /** JNA has loaded, called {@code open} and brought its {@code errno} back. */
    private static final String NATIVE_CALL_MADE = "/dev/i2c-99 does not exist";

    private static final int KILLED_BY_SIGSEGV = 128 + 11;

    private static final String LOG_LINE = "\\d{4}-\\d\\d-\\d\\dT[\\d:.]{12}Z (INFO|WARN)  \\[\\w+] .*";

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url())
            .simulated("lobby", "ISL97673", "poll.ms = 1000")
            .configure("backlight.bus.i2c-none", "device = 99");

    @ParameterizedTest
    @ValueSource(strings = {"arm64", "armhf"})
    void theGatewayRunsOnArm(String architecture) throws IOException {
        gateway.environment("JAVA_HOME", JavaHomes.arm(architecture));
        // Under QEMU, a 32-bit process cannot list a folder on ext4.
        Path memory = Files.createTempDirectory(Path.of("/dev/shm"), "backlight-arm-");
        try {
            assertThat(Child.run(
                                    "cp",
                                    "-r",
                                    GatewayProcess.home().toString(),
                                    gateway.config().toString(),
                                    memory.toString())
                            .status())
                    .isZero();
            ProcessBuilder command = gateway.command()
                    .command(
                            memory.resolve(GatewayProcess.home().getFileName()) + "/bin/backlight-gateway",
                            "--config=" + memory.resolve("config"),
                            "--data=" + memory.resolve("data"));
            // On a busy machine, the emulated JVM can crash in its own exit, after the gateway has stopped.
            assertThat(dimAndStop(command)).isIn(0, KILLED_BY_SIGSEGV);
        } finally {
            Sandbox.delete(memory);
        }
    }

    @Test
    void on32BitArmOnlyTheQuickCompilerRuns() {
        Child.Result flags = Child.run(
                JavaHomes.arm("armhf") + "/bin/java",
                "@" + GatewayProcess.home().resolve("lib/jvm.options"),
                "-XX:+PrintFlagsFinal",
                "-version");

        assertThat(flags.output())
                .containsPattern(" TieredCompilation += true")
                .containsPattern(" TieredStopAtLevel += 1");
    }

    @Test
    void theGatewayAndItsCheckStartCleanOnJava25() {
        gateway.environment("JAVA_HOME", JavaHomes.java25());

        assertThat(gateway.check().output()).isEqualTo("No faults in " + gateway.config());
        assertThat(dimAndStop(gateway.command())).isZero();
    }

    @Test
    void theDemoAndTheCommandLineStartCleanOnJava25() {
        Map<String, String> environment = Map.of(
                "JAVA_HOME",
                JavaHomes.java25(),
                "BACKLIGHT_DEMO_DIR",
                Sandbox.folder("demo").toString());
        String ports = " --mqtt-port " + Sandbox.freePort() + " --http-port " + Sandbox.freePort();
        try (Child demo = new Child("demo", inCheckout("exec ./demo" + ports, environment))) {
            demo.awaitLog("Ctrl-C ends the demo");

            Child.Result set = Child.run(inCheckout("./backlight set lobby 40", environment));

            assertThat(set.status()).as(set.output()).isZero();
            assertThat(set.output()).contains("40").doesNotContainIgnoringCase("warning");
            demo.stop();
            assertThat(demo.log()).noneMatch(line -> line.matches(".*(WARNING|warning:|Exception).*"));
        }
    }

    /** Gives the exit status. */
    private int dimAndStop(ProcessBuilder command) {
        try (Child process = new Child("gateway", command)) {
            await().atMost(Duration.ofMinutes(5))
                    .until(() -> !process.handle().isAlive()
                            || process.log().stream().anyMatch(line -> line.contains(" ERROR "))
                            || !client.received(0, gateway.topic("lobby", "state"))
                                    .isEmpty());
            assertThat(process.log()).allMatch(line -> line.matches(LOG_LINE));
            Jsons.assertMatches(client.insist(gateway.topic("lobby", "set"), "40"), "{'state':{'brightness':40}}");
            process.awaitLog(NATIVE_CALL_MADE);

            int status = process.stop();
            assertThat(process.log())
                    .allMatch(line -> line.matches(LOG_LINE))
                    .anyMatch(line -> line.endsWith("Backlight Gateway stopped"));
            return status;
        }
    }

    private static ProcessBuilder inCheckout(String line, Map<String, String> environment) {
        ProcessBuilder builder =
                new ProcessBuilder("sh", "-c", line).directory(Checkout.root().toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("BACKLIGHT_"));
        builder.environment().putAll(environment);
        return builder;
    }
}
