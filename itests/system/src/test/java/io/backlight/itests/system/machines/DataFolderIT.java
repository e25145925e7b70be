package io.backlight.itests.system.machines;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archive on hardened mounts and among several users. */
@EnabledIfSystemProperty(named = "user.name", matches = "root", disabledReason = "mounts, and changes user")
class DataFolderIT {
    private static final String NOBODY = "nobody";

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    @ParameterizedTest
    @CsvSource({"noexec,64m", "exec,4k"})
    void nativeCallsWorkWithNowhereToUnpackALibrary(String dataOption, String dataSize) throws IOException {
        Path temporary = Sandbox.folder("noexec");
        gateway.configure("backlight.bus.i2c-none", "device = 99")
                .environment("BACKLIGHT_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
        String mounts = "mount -t tmpfs -o %s,size=%s data %s && mount -t tmpfs -o noexec tmp %s && exec \"$@\""
                .formatted(dataOption, dataSize, Files.createDirectory(gateway.data()), temporary);
        ProcessBuilder command = gateway.command();
        command.command().addAll(0, List.of("unshare", "--mount", "sh", "-c", mounts, "sh"));

        try (Child process = new Child("gateway", command)) {
            assertThat(process.awaitLog("backlight.bus.i2c-none.cfg", "device")).contains("/dev/i2c-99 does not exist");
        }
    }

    @Test
    void aRunAsRootLeavesEverythingToTheFoldersOwner() throws IOException {
        giveDataToNobody();
        gateway.start();
        Wait.patiently()
                .until(() -> Files.exists(gateway.data().resolve("config.json"))
                        && ownedByRoot().isEmpty());

        assertThat(Child.run(gateway.command()).output()).contains("another gateway is running");
        assertThat(gateway.stop()).isZero();

        assertThat(ownedByRoot()).isEmpty();
        try (Child process = startAsNobody()) {
            process.awaitLog("Backlight Gateway", "started");
            assertThat(process.stop()).isZero();
            assertThat(process.log()).noneMatch(line -> line.matches(".* (WARN|ERROR) .*"));
        }
    }

    @Test
    void whatRootHasLeftAllTheSameIsNamedWithItsRemedy() throws IOException {
        giveDataToNobody();
        Path left = Sandbox.write(gateway.data().resolve("displays.json"), "{}");

        try (Child process = startAsNobody()) {
            process.awaitLog(left + " belongs to root", "chown -R nobody: " + gateway.data());
        }
    }

    private void giveDataToNobody() throws IOException {
        Files.createDirectory(gateway.data());
        assertThat(Child.run("chown", NOBODY, gateway.data().toString()).status())
                .isZero();
        assertThat(Child.run(
                                "chmod",
                                "-R",
                                "a+rX",
                                gateway.data().getParent().toString(),
                                GatewayProcess.home().toString())
                        .status())
                .isZero();
    }

    private String ownedByRoot() {
        return Child.run("find", gateway.data().toString(), "-user", "root").output();
    }

    private Child startAsNobody() {
        ProcessBuilder command = gateway.command();
        command.command().addAll(0, List.of("setpriv", "--reuid=" + NOBODY, "--regid=nogroup", "--clear-groups"));
        return new Child("gateway", command);
    }
}
