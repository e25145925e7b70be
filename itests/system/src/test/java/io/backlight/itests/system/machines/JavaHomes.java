package io.backlight.itests.system.machines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Other JVMs than the one that runs the tests. The first call may download one. */
final class JavaHomes {
    private static final Path MODULE = Checkout.root().resolve("itests/system");

    private JavaHomes() {}

    static String java25() {
        List<String> output = prepare("java25");
        return output.get(output.size() - 1);
    }

    /** Debian's Java 17 for {@code arm64} or {@code armhf}, under user-mode QEMU. */
    static String arm(String architecture) {
        prepare("arm");
        return MODULE.resolve("target/arm").resolve(architecture).toString();
    }

    private static List<String> prepare(String name) {
        ProcessBuilder command = new ProcessBuilder("sh", "src/test/" + name + "/prepare", "target/" + name);
        try (Child script = new Child("prepare", command.directory(MODULE.toFile()))) {
            await().atMost(Duration.ofMinutes(10)).until(() -> !script.handle().isAlive());
            assertThat(script.awaitExit()).as("%s", script.log()).isZero();
            return script.log();
        }
    }
}
