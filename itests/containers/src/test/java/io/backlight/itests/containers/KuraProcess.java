package io.backlight.itests.containers;

import io.backlight.itests.containers.standin.StandInActivator;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Equinox with one Kura release's own OSGi bundles and our stand-in for the rest, started as Kura starts it. */
final class KuraProcess implements AutoCloseable {
    private static final String ANSWER = "stand-in: ";

    final Path home = Sandbox.folder("kura");
    private final Path stack;
    private Child child;

    KuraProcess(String release) {
        stack = Checkout.root().resolve("itests/containers/target/kura-" + release);
        List<String> bundles = new ArrayList<>();
        Arrays.stream(stack.toFile().listFiles())
                .filter(jar -> !jar.getName().startsWith("org.eclipse.osgi-"))
                .sorted()
                .forEach(jar -> bundles.add(reference(jar)));
        bundles.add("reference:file:" + standIn() + "@4:start");
        Sandbox.write(
                home.resolve("configuration/config.ini"),
                "osgi.bundles=" + String.join(",", bundles),
                "osgi.clean=true",
                "osgi.noShutdown=true",
                "osgi.configuration.cascaded=false",
                "eclipse.ignoreApp=true",
                "eclipse.consoleLog=true");
    }

    KuraProcess start() {
        child = new Child(
                "kura",
                new ProcessBuilder(
                                Checkout.java(),
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+UseSerialGC",
                                "-Dkura.home=" + home,
                                "-Djava.io.tmpdir=" + home,
                                "-jar",
                                Checkout.find(stack, "org.eclipse.osgi-*.jar").toString(),
                                "-configuration",
                                home.resolve("configuration").toString())
                        .directory(home.toFile()));
        answer(0);
        return this;
    }

    /** Runs a command of {@link StandInActivator}, which must succeed. */
    String run(String... words) {
        int mark = child.mark();
        child.type(String.join("\t", words));
        return answer(mark);
    }

    List<String> list(String... words) {
        return List.of(run(words).split(",", -1));
    }

    Child process() {
        return child;
    }

    void stop() {
        child.type("stop");
        child.awaitExit();
    }

    @Override
    public void close() {
        if (child != null) {
            child.close();
        }
    }

    private String answer(int mark) {
        String line = child.awaitLog(mark, ANSWER);
        if (!line.contains(ANSWER + "ok ")) {
            throw new AssertionError(line);
        }
        return line.substring(line.indexOf(ANSWER) + (ANSWER + "ok ").length());
    }

    private static String reference(File jar) {
        boolean fragment = ZipContent.of(jar.toPath()).header("Fragment-Host") != null;
        return "reference:file:" + jar + (fragment ? "@1" : "@2:start");
    }

    private Path standIn() {
        ZipContent bundle = new ZipContent(new LinkedHashMap<>())
                .editManifest(manifest -> Map.of(
                                "Manifest-Version", "1.0",
                                "Bundle-ManifestVersion", "2",
                                "Bundle-SymbolicName", "kura.stand.in",
                                "Bundle-Activator", StandInActivator.class.getName(),
                                "Export-Package",
                                        "org.eclipse.kura.crypto;version=1.3,org.eclipse.kura.configuration;version=1.2",
                                "DynamicImport-Package", "org.osgi.*,javax.*,org.w3c.*")
                        .forEach(manifest.getMainAttributes()::putValue));
        return Sandbox.io(() -> {
            Path classes = Path.of(StandInActivator.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            try (Stream<Path> files = Files.walk(classes)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    bundle.files().put(classes.relativize(file).toString(), Files.readAllBytes(file));
                }
            }
            return Sandbox.write(home.resolve("stand-in.jar"), bundle.bytes());
        });
    }
}
