package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jars whose activation never ends. */
class HangingJarIT {
    private static final String SHORT_LIMIT = "-Dbacklight.activation.limit.ms=3000";

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw");

    @ParameterizedTest
    @ValueSource(strings = {"hanging", "hanging deaf"})
    void oneThatIsThereAtTheStartIsRefusedAndNotTriedAtTheNext(String mark) {
        put(GreeterJars.greeter(mark));

        gateway.environment("BACKLIGHT_JAVA_OPTS", SHORT_LIMIT).start();
        gateway.awaitLog("Refused deploy/a.jar", "activation hangs");
        put("b.jar", GreeterJars.greeter("sound"));
        gateway.awaitLog("greeter up: sound");
        assertThat(gateway.stop()).isZero();

        gateway.start().awaitLog("Refused deploy/a.jar", "hung in an earlier run");
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("greeter hangs"));
    }

    @Test
    void aBundleActivatorThatHoldsItsBundlesLockGivesWayToTheOneBefore() {
        put(GreeterJars.greeter("first"));
        gateway.environment("BACKLIGHT_JAVA_OPTS", SHORT_LIMIT).start().awaitLog("greeter up: first");
        int mark = gateway.process().mark();

        put(GreeterJars.hangingActivator());

        gateway.process().awaitLog(mark, "Refused deploy/a.jar", "activation hangs");
        gateway.process().awaitLog(mark, "greeter up: first");
        assertThat(gateway.stop()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"hanging", "hanging deaf"})
    void sigtermDoesNotWaitForIt(String mark) {
        put(GreeterJars.greeter(mark));
        gateway.environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.activation.limit.ms=3600000");

        try (Child process = new Child("gw", gateway.command())) {
            process.awaitLog("greeter hangs");
            assertThat(process.stop()).isZero();
        }
    }

    @Test
    void oneThatKeepsConfigAdminsThreadEndsTheProcessAndTheNextStartDoesWithoutIt() {
        put(GreeterJars.configuredGreeter("hanging deaf", "backlight.gateway"));
        gateway.environment("BACKLIGHT_JAVA_OPTS", SHORT_LIMIT);

        Child.Result first = Child.run(gateway.command());

        assertThat(first.status()).isEqualTo(1);
        assertThat(first.output()).contains("Refused deploy/a.jar: its activation hangs", "holds a thread");
        gateway.start().awaitLog("Refused deploy/a.jar", "hung in an earlier run");
        assertThat(gateway.stop()).isZero();
    }

    private void put(byte[] jar) {
        put("a.jar", jar);
    }

    private void put(String fileName, byte[] jar) {
        Sandbox.write(gateway.data().resolve("deploy").resolve(fileName), jar);
    }
}
