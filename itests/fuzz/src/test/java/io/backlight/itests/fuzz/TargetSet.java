package io.backlight.itests.fuzz;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The targets for the parsers of one package. Each set lies in that package, so that no parser is made public for its
 * sake, and is found by its name, which ends in {@code Targets}.
 */
public interface TargetSet {
    /** The folder exists, and is the only one that the targets may touch. */
    List<FuzzTarget> targets(Path folder) throws Exception;

    static List<FuzzTarget> all(Path scratch) throws Exception {
        Path classes = Path.of(TargetSet.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<FuzzTarget> targets = new ArrayList<>();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.filter(each -> each.toString().endsWith("Targets.class"))
                    .toList()) {
                Class<?> type = Class.forName(classes.relativize(file)
                        .toString()
                        .replace(".class", "")
                        .replace('/', '.'));
                targets.addAll(type.asSubclass(TargetSet.class)
                        .getConstructor()
                        .newInstance()
                        .targets(Files.createDirectories(scratch.resolve(type.getSimpleName()))));
            }
        }
        targets.sort(Comparator.comparing(FuzzTarget::name));
        return targets;
    }
}
