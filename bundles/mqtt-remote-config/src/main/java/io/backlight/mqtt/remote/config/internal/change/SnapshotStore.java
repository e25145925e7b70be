package io.backlight.mqtt.remote.config.internal.change;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.file.StateFile;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The configurations as they were before each of the last ten remote changes, one file each. Blocks on the disk. */
public record SnapshotStore(Path folder) {
    private static final Log LOG = Log.of(SnapshotStore.class);
    private static final int FORMAT = 1;
    private static final int KEPT = 10;
    private static final Pattern FILE_NAME = Pattern.compile("snapshot-(\\d{1,18})\\.json");

    /** One snapshot; {@code before} names the change that followed it. */
    public record Snapshot(long number, Instant time, String before, Map<ConfigId, ConfigEntry> configs) {}

    /** Oldest first. */
    public List<Long> numbers() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> FILE_NAME.matcher(file.getFileName().toString()))
                    .filter(Matcher::matches)
                    .map(name -> Long.valueOf(name.group(1)))
                    .sorted()
                    .toList();
        } catch (NoSuchFileException noneYet) {
            return List.of();
        }
    }

    public Optional<Snapshot> read(long number) {
        return file(number)
                .read(members -> new Snapshot(
                        number,
                        Instant.parse(String.valueOf(members.get("time"))),
                        String.valueOf(members.get("before")),
                        ConfigJson.decodeAll(members.get("configs"))));
    }

    /** Stores a snapshot under the next number, which it returns. */
    public long add(Instant time, String before, Collection<ConfigEntry> configs) throws IOException {
        long number = numbers().stream().mapToLong(Long::longValue).max().orElse(0) + 1;
        file(number).write(Map.of("time", time, "before", before, "configs", ConfigJson.encode(configs)));
        return number;
    }

    /** Drops a snapshot whose change did not come about. */
    public void remove(long number) throws IOException {
        Files.deleteIfExists(file(number).path());
    }

    /** Drops all but the newest ten. */
    public void prune() {
        try {
            List<Long> numbers = numbers();
            for (long number : numbers.subList(0, Math.max(0, numbers.size() - KEPT))) {
                remove(number);
            }
        } catch (IOException e) {
            LOG.warn("Cannot delete old snapshots in " + folder + ": " + e);
        }
    }

    private StateFile file(long number) {
        return new StateFile(folder.resolve("snapshot-" + number + ".json"), FORMAT);
    }
}
