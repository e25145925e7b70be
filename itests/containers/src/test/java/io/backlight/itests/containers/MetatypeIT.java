package io.backlight.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.containers.standin.MetatypeFile;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a container that goes by Metatype needs of every bundle in the archive. */
class MetatypeIT {
    /** For each factory, the least that a user has to give. A display is tried in each mode. */
    private static final Map<String, String> LEAST = Map.ofEntries(
            Map.entry("backlight.bus.sim-a", "chip=ISL97674"),
            Map.entry("backlight.bus.i2c-b", "device=/dev/i2c-9999"),
            Map.entry("backlight.bus.mux-row", "bus=b"),
            Map.entry("backlight.display-d0", "bus=row.0 chip=ISL97635"),
            Map.entry("backlight.display-d1", "bus=row.1 chip=ISL97635A"),
            Map.entry("backlight.display-d2", "bus=row.2 chip=ISL97673"),
            Map.entry("backlight.display-d3", "bus=a chip=ISL97674"),
            Map.entry("backlight.display-d4", "bus=row.4 chip=ISL97673 mode=external"),
            Map.entry("backlight.display-d5", "bus=row.5 chip=ISL97673 mode=dpst"),
            Map.entry("backlight.display-d6", "bus=row.6 chip=ISL97635 mode=analog"),
            Map.entry("backlight.display-d7", "chip=ISL97673 mode=pins enable.pwm=pwmchip9999:0"),
            Map.entry("backlight.schedule-day", "displays=d0 rules=07:30->80"),
            Map.entry("backlight.ambient-roof", "displays=d1 topic=roof/lux curve=0:5,1000:70"),
            Map.entry("backlight.mqtt-main", "url=tcp://127.0.0.1"),
            Map.entry("backlight.sparkplug-plant", "url=tcp://127.0.0.1 group=plant"));

    private static final Map<String, byte[]> ENTRIES = new TreeMap<>();

    static {
        BuiltPackages.ourBundles()
                .forEach(jar -> ENTRIES.putAll(ZipContent.of(jar).files()));
    }

    static List<String> factoryPids() {
        return files().values().stream()
                .filter(MetatypeFile::factory)
                .map(MetatypeFile::pid)
                .toList();
    }

    static List<String> singlePids() {
        return files().values().stream()
                .filter(file -> !file.factory())
                .map(MetatypeFile::pid)
                .toList();
    }

    @Test
    void eachFileIsNamedForItsPidWhichIsAlsoItsId() {
        assertThat(files()).isNotEmpty().allSatisfy((name, file) -> {
            assertThat(name).isEqualTo("OSGI-INF/metatype/" + file.pid() + ".xml");
            assertThat(file.ocdId()).isEqualTo(file.pid());
        });
    }

    @Test
    void eachPidThatAComponentTakesHasAFile() {
        List<String> taken = ENTRIES.entrySet().stream()
                .filter(entry -> entry.getKey().matches("OSGI-INF/[^/]*\\.xml"))
                .flatMap(entry -> Pattern.compile("configuration-pid=\"([^\"]+)")
                        .matcher(new String(entry.getValue(), StandardCharsets.UTF_8))
                        .results())
                .map(match -> match.group(1))
                .toList();

        assertThat(files().values()).map(MetatypeFile::pid).containsAll(taken);
        assertThat(taken).contains("backlight.display");
    }

    @Test
    void theDefaultsAndTheRequiredKeysMakeAValidConfiguration() {
        Path folder = Sandbox.folder("defaults");
        for (MetatypeFile file : files().values()) {
            List<String> ids = file.factory()
                    ? LEAST.keySet().stream()
                            .filter(id -> id.startsWith(file.pid() + "-"))
                            .toList()
                    : List.of(file.pid());
            assertThat(ids)
                    .as("an entry in LEAST for " + file.pid() + ", with " + file.required())
                    .isNotEmpty();
            for (String id : ids) {
                Map<String, Object> values = new TreeMap<>(file.defaults());
                Stream.ofNullable(LEAST.get(id))
                        .flatMap(pairs -> Stream.of(pairs.split(" ")))
                        .map(pair -> pair.split("=", 2))
                        .forEach(pair -> values.put(pair[0], pair[1]));
                assertThat(values.keySet()).as(id).containsAll(file.required());
                Sandbox.write(
                        folder.resolve(id + ".cfg"),
                        values.entrySet().stream().map(String::valueOf).toArray(String[]::new));
            }
        }

        Child.Result check = Child.run(
                GatewayProcess.home().resolve("bin/backlight-gateway").toString(),
                "--check",
                "--config",
                folder.toString());

        assertThat(check.status()).as(check.output()).isZero();
    }

    private static Map<String, MetatypeFile> files() {
        Map<String, MetatypeFile> files = new TreeMap<>();
        ENTRIES.forEach((name, content) -> {
            if (name.startsWith("OSGI-INF/metatype/")) {
                files.put(name, Sandbox.io(() -> MetatypeFile.read(new ByteArrayInputStream(content))));
            }
        });
        return files;
    }
}
