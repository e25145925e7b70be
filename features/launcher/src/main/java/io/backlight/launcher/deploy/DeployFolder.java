package io.backlight.launcher.deploy;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Notices jars that come, change and go. A change counts once two scans in a row agree on it. A jar must be away for much
 * longer, since a deployment tool may delete it well before it copies the next.
 */
final class DeployFolder {
    private final Path folder;
    private final Map<String, Stamp> reported = new HashMap<>();
    private final Map<String, Integer> scansAway = new HashMap<>();
    private final int scansUntilGone;
    private @Nullable Map<String, Stamp> lastScan;

    /** The change time, unlike the modification time, also moves when a file is renamed or made readable. */
    private record Stamp(Map<String, Object> attributes, FileTime changed) {}

    /** File names: those that arrived or changed, oldest first; which of them were away before; and those that went. */
    record Changes(List<String> arrived, List<String> returned, List<String> gone) {
        boolean isEmpty() {
            return arrived.isEmpty() && gone.isEmpty();
        }
    }

    DeployFolder(Path folder, int scansUntilGone) {
        this.scansUntilGone = scansUntilGone;
        this.folder = folder;
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** The first scan reports at once whatever is there. */
    Changes scan() {
        Map<String, Stamp> now = list();
        Map<String, Stamp> before = Objects.requireNonNullElse(lastScan, now);
        lastScan = now;
        List<String> arrived = now.entrySet().stream()
                .filter(jar -> jar.getValue().equals(before.get(jar.getKey())))
                .filter(jar -> !jar.getValue().equals(reported.get(jar.getKey())))
                .sorted(Map.Entry.comparingByValue(Comparator.comparing(Stamp::changed)))
                .map(Map.Entry::getKey)
                .toList();
        List<String> returned = arrived.stream().filter(scansAway::containsKey).toList();
        List<String> gone = new ArrayList<>();
        for (String name : reported.keySet()) {
            if (!now.containsKey(name) && scansAway.merge(name, 1, Integer::sum) >= scansUntilGone) {
                gone.add(name);
            } else if (now.containsKey(name) && now.get(name).equals(reported.get(name))) {
                scansAway.remove(name);
            }
        }
        returned.forEach(scansAway::remove);
        gone.forEach(scansAway::remove);
        arrived.forEach(name -> reported.put(name, now.get(name)));
        gone.forEach(reported::remove);
        return new Changes(arrived, returned, gone);
    }

    private Map<String, Stamp> list() {
        Map<String, Stamp> jars = new TreeMap<>();
        try (var files = Files.newDirectoryStream(folder, DeployFolder::isJar)) {
            for (Path file : files) {
                Map<String, Object> attributes = Files.readAttributes(file, "unix:ino,size,lastModifiedTime,ctime");
                jars.put(file.toFile().getName(), new Stamp(attributes, (FileTime)
                        Objects.requireNonNull(attributes.get("ctime"))));
            }
            return jars;
        } catch (IOException | DirectoryIteratorException e) {
            // A folder that cannot be read just now has not been emptied.
            return Files.notExists(folder) || lastScan == null ? Map.of() : lastScan;
        }
    }

    private static boolean isJar(Path file) {
        String name = file.toFile().getName();
        return !name.startsWith(".") && name.toLowerCase(Locale.ROOT).endsWith(".jar") && Files.isRegularFile(file);
    }
}
