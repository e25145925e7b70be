package io.backlight.itests.archive;

import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One file of a module's {@code src/main/java}. The source is read, and not the classes, since these lose the constants
 * that they use and hold copies of the support code.
 *
 * @param module such as {@code bundles/display}
 * @param uses the project's other packages that it names, in an import or in full
 */
record JavaSource(String module, String packageName, String name, String text, Set<String> uses) {
    private static final Pattern QUALIFIED = Pattern.compile("(?<![\\w.\"])(io\\.backlight(?:\\.[a-z]\\w*)+)\\.[A-Z*]");

    static List<JavaSource> under(Path root) {
        List<JavaSource> sources = new ArrayList<>();
        collect(root, root, sources);
        return sources;
    }

    static JavaSource of(String module, String packageName, String name, String text) {
        Set<String> uses = QUALIFIED
                .matcher(text)
                .results()
                .map(use -> use.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
        uses.remove(packageName);
        return new JavaSource(module, packageName, name, text, uses);
    }

    boolean isPackageInfo() {
        return name.equals("package-info");
    }

    @Override
    public String toString() {
        return packageName + "." + name;
    }

    /** Follows the folders that have a pom. */
    private static void collect(Path root, Path module, List<JavaSource> sources) {
        Path top = module.resolve("src/main/java");
        if (Files.isDirectory(top)) {
            for (Path file : walk(top, Integer.MAX_VALUE)) {
                String name = file.getFileName().toString();
                if (name.endsWith(".java")) {
                    sources.add(of(
                            root.relativize(module).toString(),
                            top.relativize(file.getParent()).toString().replace('/', '.'),
                            name.replace(".java", ""),
                            Sandbox.io(() -> Files.readString(file))));
                }
            }
        }
        for (Path child : walk(module, 1)) {
            if (!child.equals(module) && Files.exists(child.resolve("pom.xml"))) {
                collect(root, child, sources);
            }
        }
    }

    private static List<Path> walk(Path folder, int depth) {
        return Sandbox.io(() -> {
            try (Stream<Path> files = Files.walk(folder, depth)) {
                return files.sorted().toList();
            }
        });
    }
}
