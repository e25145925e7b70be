package io.backlight.itests.archive;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules of docs/architecture.md on packages and names. Each method lists the breaches of one. */
record StructureRules(List<JavaSource> sources) {
    static final int MAX_CLASSES = 15;

    List<String> cycles() {
        Map<String, Set<String>> uses = new TreeMap<>();
        sources.forEach(source -> uses.computeIfAbsent(source.packageName(), name -> new TreeSet<>())
                .addAll(source.uses()));
        List<String> cycles = new ArrayList<>();
        Set<String> seen = new TreeSet<>();
        uses.keySet().forEach(name -> findCycles(name, uses, new ArrayList<>(), seen, cycles));
        return cycles;
    }

    /**
     * A package may use those of its module that are listed after it.
     *
     * @param order for each module of more than one package, their names without what they all start with
     */
    List<String> wrongDirections(Map<String, List<String>> order) {
        List<String> breaches = new ArrayList<>();
        Map<String, List<JavaSource>> modules = by(sources.stream(), JavaSource::module);
        order.keySet().stream()
                .filter(module -> !modules.containsKey(module))
                .forEach(module -> breaches.add(module + " is listed, but has no source"));
        modules.forEach((module, files) -> {
            Map<String, String> names = shortNames(files);
            List<String> stated =
                    order.getOrDefault(module, names.size() == 1 ? List.copyOf(names.values()) : List.of());
            if (!stated.stream()
                    .sorted()
                    .toList()
                    .equals(names.values().stream().sorted().toList())) {
                breaches.add(module + " has the packages " + names.values() + ", but lists " + stated);
                return;
            }
            for (JavaSource file : files) {
                file.uses().stream()
                        .filter(used -> names.containsKey(used)
                                && stated.indexOf(names.get(used)) < stated.indexOf(names.get(file.packageName())))
                        .forEach(used -> breaches.add(file + " uses " + used + ", which is listed before its own"));
            }
        });
        return breaches;
    }

    List<String> crowdedPackages() {
        return by(classes(), JavaSource::packageName).entrySet().stream()
                .filter(each -> each.getValue().size() > MAX_CLASSES)
                .map(each -> each.getKey() + " has " + each.getValue().size() + " classes")
                .toList();
    }

    List<String> undescribedPackages() {
        return by(sources.stream(), JavaSource::packageName).entrySet().stream()
                .filter(each -> each.getValue().stream()
                        .noneMatch(file -> file.isPackageInfo()
                                && file.text().contains("/**")
                                && file.text().contains("@NullMarked")))
                .map(each -> each.getKey() + " needs a package-info.java with a description and @NullMarked")
                .toList();
    }

    List<String> namesakes() {
        return by(classes(), JavaSource::name).values().stream()
                .filter(files -> files.size() > 1)
                .map(Object::toString)
                .toList();
    }

    List<String> usesOfForeignInternals() {
        Map<String, List<JavaSource>> packages = by(sources.stream(), JavaSource::packageName);
        return sources.stream()
                .flatMap(file -> Stream.concat(file.uses().stream(), Stream.of(file.packageName()))
                        .filter(used -> (used + ".").contains(".internal.")
                                && packages.getOrDefault(used, List.of()).stream()
                                        .anyMatch(owner -> !owner.module().equals(file.module())))
                        .map(used -> file + " of " + file.module() + " reaches into " + used))
                .toList();
    }

    private Stream<JavaSource> classes() {
        return sources.stream().filter(source -> !source.isPackageInfo());
    }

    private static Map<String, List<JavaSource>> by(Stream<JavaSource> files, Function<JavaSource, String> key) {
        return files.collect(groupingBy(key, TreeMap::new, toList()));
    }

    /** The package that holds all the others goes by the last word of its name. */
    private static Map<String, String> shortNames(List<JavaSource> files) {
        Set<String> packages = by(files.stream(), JavaSource::packageName).keySet();
        String top = packages.iterator().next();
        while (!holdsAll(top, packages)) {
            top = top.substring(0, top.lastIndexOf('.'));
        }
        Map<String, String> names = new TreeMap<>();
        for (String name : packages) {
            names.put(name, name.substring((name.equals(top) ? top.lastIndexOf('.') : top.length()) + 1));
        }
        return names;
    }

    private static boolean holdsAll(String top, Set<String> packages) {
        return packages.stream().allMatch(name -> (name + ".").startsWith(top + "."));
    }

    private static void findCycles(
            String name, Map<String, Set<String>> uses, List<String> path, Set<String> seen, List<String> cycles) {
        if (path.contains(name)) {
            cycles.add(String.join(" -> ", path.subList(path.indexOf(name), path.size())) + " -> " + name);
        } else if (seen.add(name)) {
            path.add(name);
            uses.getOrDefault(name, Set.of()).forEach(next -> findCycles(next, uses, path, seen, cycles));
            path.remove(name);
        }
    }
}
