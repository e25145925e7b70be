package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** {@code bin/backlight-gateway} as a process. */
class LauncherIT {
    @Test
    void startsEveryBundleAndStopsCleanlyOnSigterm() {
        try (GatewayProcess gateway = new GatewayProcess("gw").start()) {
            // The first configuration is loaded after the start, and a stop gives that only two seconds to end.
            gateway.awaitLog("This gateway is gw");

            assertThat(gateway.stop()).isZero();
            assertThat(gateway.process().log())
                    .allMatch(line -> line.matches("\\d{4}-\\d\\d-\\d\\dT[\\d:.]{12}Z INFO  \\[\\w+] .*"))
                    .last()
                    .asString()
                    .endsWith("stopped");
        }
    }

    @Test
    void aSecondGatewayOnOneDataFolderIsTurnedAway() {
        try (GatewayProcess gateway = new GatewayProcess("gw").start()) {
            Child.Result second = Child.run(gateway.command());

            assertThat(second.status()).isEqualTo(1);
            assertThat(second.output()).contains("another gateway is running on " + gateway.data());
            assertThat(gateway.stop()).isZero();
        }
    }

    @Test
    void aCacheFolderThatWasInTheDataFolderIsLeftAlone() {
        try (GatewayProcess gateway = new GatewayProcess("gw")) {
            Path theirs = Sandbox.write(gateway.data().resolve("cache/theirs.txt"), "kept");
            assertThat(gateway.start().stop()).isZero();
            assertThat(theirs).hasContent("kept");
        }
    }

    @Test
    void theShellListsTheBundles() {
        try (GatewayProcess gateway = new GatewayProcess("gw").start("--shell")) {
            gateway.process().type("lb -s");

            assertThat(gateway.awaitLog("|io.backlight.display")).contains("Active");
            assertThat(gateway.stop()).isZero();
        }
    }
}
