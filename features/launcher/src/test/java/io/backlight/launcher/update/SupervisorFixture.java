package io.backlight.launcher.update;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.launcher.framework.FelixContainer;
import io.backlight.launcher.framework.InstalledBundles;
import io.backlight.launcher.framework.LifecycleRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;

/** A real framework, with bundles that are only a manifest. The test plays the updater. */
abstract class SupervisorFixture {
    @TempDir
    Path folder;

    final Map<String, Path> shipped = new TreeMap<>();
    FelixContainer container;
    InstalledBundles bundles;
    UpdateSupervisor supervisor;
    UpdateService service;
    long nowNanos;
    private int count;

    @BeforeEach
    void ship() throws Exception {
        shipped.put("lib", jar("lib", "1", "Export-Package", "lib;version=1"));
        shipped.put("app", jar("app", "1", "Import-Package", "lib;version=\"[1,2)\""));
        restart();
    }

    @AfterEach
    void stop() throws Exception {
        if (container != null) {
            container.stop(Set.of());
        }
    }

    void restart() throws Exception {
        stop();
        container = new FelixContainer(
                folder.resolve("run" + ++count), "none", Map.of("felix.service.urlhandlers", "false"));
        bundles = new InstalledBundles(container, new LifecycleRunner(), List.copyOf(shipped.values()));
        supervisor = new UpdateSupervisor(
                new UpdateStore(folder, false, folder.resolve("boot_id")), bundles, () -> nowNanos);
        service = new UpdateService(supervisor, container.context());
        supervisor.resume();
        bundles.start();
    }

    String install(String version, Path... jars) throws Exception {
        return pass(begin(version, jars));
    }

    String revert() throws Exception {
        return pass(order(Map.of("do", "revert")));
    }

    String begin(String version, Path... jars) throws Exception {
        Path staging = Files.createDirectories(supervisor.staging());
        for (Path jar : jars) {
            Files.copy(jar, staging.resolve(jar.getFileName()));
        }
        return order(Map.of("do", "install", "package", "site", "version", version, "id", "id"));
    }

    String order(Map<String, String> what) throws Exception {
        String attempt = "attempt" + ++count;
        Map<String, String> call = new HashMap<>(what);
        call.putAll(Map.of("attempt", attempt, "seconds", "60", "note", ""));
        assertThat(service.apply(call)).containsEntry("attempt", attempt);
        supervisor.step();
        return attempt;
    }

    String pass(String attempt) throws Exception {
        report(attempt, "");
        supervisor.step();
        return lastResult();
    }

    void report(String attempt, String lacking) {
        var unused = service.apply(Map.of("do", "report", "attempt", attempt, "lacking", lacking));
    }

    String lastResult() {
        List<?> results = (List<?>) service.apply(Map.of()).get("results");
        Map<?, ?> last = (Map<?, ?>) results.get(results.size() - 1);
        return last.get("result") + ": " + last.get("detail");
    }

    /** Every installed bundle; one that is not active is marked. */
    String running() {
        return Arrays.stream(container.context().getBundles())
                .skip(1)
                .map(each -> each.getSymbolicName() + " " + each.getVersion().getMajor()
                        + (each.getState() == Bundle.ACTIVE ? "" : " stopped"))
                .sorted()
                .collect(Collectors.joining(", "));
    }

    Path jar(String name, String version, String... header) throws IOException {
        Manifest manifest = new Manifest();
        Map.of(
                        "Manifest-Version",
                        "1.0",
                        "Bundle-ManifestVersion",
                        "2",
                        "Bundle-SymbolicName",
                        name,
                        "Bundle-Version",
                        version)
                .forEach(manifest.getMainAttributes()::putValue);
        if (header.length > 0) {
            manifest.getMainAttributes().putValue(header[0], header[1]);
        }
        Path file = folder.resolve(name + ++count + ".jar");
        new JarOutputStream(Files.newOutputStream(file), manifest).close();
        return file;
    }
}
