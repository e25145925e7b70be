package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.osgi.Builder;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.versioning.Version;
import org.osgi.service.component.annotations.Component;

/** Builds bundles with javac and bnd, from a text in which each source file follows a line {@code === <path>}. */
final class BundleCompiler {
    private static final Path RELEASED = Checkout.root().resolve("itests/archive/src/test/released");

    private BundleCompiler() {}

    /** One of the texts that stand for the last release. */
    static String released(String name) {
        return Sandbox.io(() -> Files.readString(RELEASED.resolve(name)).replace("\r\n", "\n"));
    }

    /** The sources see these libraries and the annotations of OSGi and JSpecify, and nothing else. */
    static Path build(String symbolicName, String sources, Path... libraries) {
        return Sandbox.io(() -> {
            Path folder = Sandbox.folder("bundle");
            List<Path> classPath = new ArrayList<>(List.of(libraries));
            classPath.addAll(List.of(jarOf(NullMarked.class), jarOf(Version.class), jarOf(Component.class)));
            Path classes = compile(sources, classPath, folder);
            try (Builder bnd = new Builder()) {
                bnd.setBase(folder.toFile());
                for (Path library : classPath) {
                    bnd.addClasspath(library.toFile());
                }
                bnd.setProperty("Bundle-SymbolicName", symbolicName);
                bnd.setProperty("Import-Package", "!org.jspecify.*, *");
                bnd.setProperty("-includeresource", classes.toString());
                Path jar = folder.resolve(symbolicName + ".jar");
                bnd.build().write(jar.toFile());
                assertThat(bnd.getErrors()).isEmpty();
                return jar;
            }
        });
    }

    private static Path compile(String sources, List<Path> classPath, Path folder) throws IOException {
        List<Path> files = Pattern.compile("(?m)^=== ")
                .splitAsStream(sources)
                .filter(source -> !source.isEmpty())
                .map(source -> source.split("\n", 2))
                .map(source -> Sandbox.write(folder.resolve(source[0]), source[1]))
                .toList();
        Path classes = Files.createDirectory(folder.resolve("classes"));
        String path = classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        List<String> options = List.of("--release", "17", "-proc:none", "-cp", path, "-d", classes.toString());
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        StringWriter messages = new StringWriter();
        try (StandardJavaFileManager manager = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            boolean compiled = javac.getTask(
                            messages, manager, null, options, null, manager.getJavaFileObjectsFromPaths(files))
                    .call();
            assertThat(compiled).as("%s", messages).isTrue();
        }
        return classes;
    }

    private static Path jarOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
