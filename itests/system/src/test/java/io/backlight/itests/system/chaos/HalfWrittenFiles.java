package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Keeps one configuration file at a time cut short, so that restarts, swaps and restores meet it too. */
final class HalfWrittenFiles {
    private final GatewayProcess gateway;
    private final Random random;
    private final Map<Path, byte[]> whole = new TreeMap<>();
    private Path cut;

    /** Takes the files that are there now, each of which ends in {@code # end}. */
    HalfWrittenFiles(GatewayProcess gateway, Random random) {
        this.gateway = gateway;
        this.random = random;
        for (File file : gateway.config().toFile().listFiles(File::isFile)) {
            whole.put(file.toPath(), Sandbox.io(() -> Files.readAllBytes(file.toPath())));
        }
    }

    /** Mends the last one, cuts another anywhere in its settings, and waits until the gateway has seen that. */
    void cutAnother() {
        List<Path> others =
                whole.keySet().stream().filter(file -> !file.equals(cut)).toList();
        if (cut != null) {
            writeInPlace(cut, whole.get(cut));
        }
        cut = others.get(random.nextInt(others.size()));
        byte[] content = whole.get(cut);
        int mark = gateway.process().mark();
        int settingsEnd = new String(content, StandardCharsets.ISO_8859_1)
                .replace("# end", "")
                .stripTrailing()
                .length();
        // As a share of its length, which varies with the sandbox's paths.
        writeInPlace(cut, Arrays.copyOf(content, (int) (random.nextDouble() * settingsEnd)));
        gateway.process().awaitLog(mark, "WARN", cut.getFileName().toString());
    }

    private static void writeInPlace(Path file, byte[] content) {
        Sandbox.io(() -> Files.write(file, content));
    }
}
