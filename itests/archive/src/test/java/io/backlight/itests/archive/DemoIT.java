package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The README's first screen, typed as it is written. */
class DemoIT {
    private final Path workspace = Sandbox.folder("demo");
    private final int httpPort = Sandbox.freePort();

    @AutoClose
    private final Child demo =
            new Child("demo", shell("exec ./demo --mqtt-port " + Sandbox.freePort() + " --http-port " + httpPort));

    @Test
    void theReadmesCommandsPrintWhatItShowsAndStoppingTheDemoEndsAllOfIt() throws IOException {
        demo.awaitLog("Ctrl-C ends the demo");
        String readme = Files.readString(Checkout.root().resolve("README.md"));
        String example = readme.replaceFirst("(?s).*?```console\n(.*?)```.*", "$1");
        List<String> steps = List.of(example.substring("$ ".length()).split("(?m)^\\$ ", -1));

        assertThat(steps).hasSizeGreaterThan(1);
        for (String step : steps) {
            String[] commandAndOutput = step.split("\n", 2);
            Child.Result result = Child.run(shell(commandAndOutput[0]));
            assertThat(timeless(result.output())).as(commandAndOutput[0]).isEqualTo(timeless(commandAndOutput[1]));
            assertThat(result.status()).isZero();
        }

        Wait.patiently()
                .untilAsserted(() -> assertThat(
                                Child.run(shell("./backlight history lobby")).output())
                        .contains("demo/lobby  channel-failed raised")
                        .containsPattern("demo/lobby +ON +40%"));
        Wait.patiently()
                .untilAsserted(() -> assertThat(URI.create("http://127.0.0.1:" + httpPort + "/api/summary")
                                .toURL()
                                .openStream())
                        .asString(StandardCharsets.UTF_8)
                        .contains("\"displays\":4", "\"complete\":true"));

        String page = demo.awaitLog("Dashboard").replaceFirst(".* ", "");
        assertThat(page).isEqualTo("http://127.0.0.1:" + httpPort + "/");
        try (InputStream html = URI.create(page).toURL().openStream()) {
            assertThat(html).asString(StandardCharsets.UTF_8).contains("<title>Backlight fleet</title>");
        }

        List<ProcessHandle> children = demo.handle().descendants().toList();
        demo.stop();
        assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    private ProcessBuilder shell(String line) {
        ProcessBuilder builder =
                new ProcessBuilder("sh", "-c", line).directory(Checkout.root().toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("BACKLIGHT_"));
        builder.environment().put("BACKLIGHT_DEMO_DIR", workspace.toString());
        return builder;
    }

    /** The kiosk's level follows from the hour, and the platform's from the simulated daylight. */
    private static String timeless(String text) {
        return text.replaceAll("(?m)^(demo/(?:kiosk|platform) .*? )[\\d.]+% +", "$1<level> ")
                .replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "<time>")
                .strip();
    }
}
