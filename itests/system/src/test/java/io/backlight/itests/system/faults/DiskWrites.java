package io.backlight.itests.system.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Asks the kernel which files change in a data folder, leaving out the simulated chips, which stand for hardware. */
final class DiskWrites implements AutoCloseable {
    private final WatchService watcher;

    DiskWrites(Path data) throws IOException {
        watcher = data.getFileSystem().newWatchService();
        try (Stream<Path> tree = Files.walk(data)) {
            for (Path folder : tree.filter(Files::isDirectory)
                    .filter(each -> !each.startsWith(data.resolve("sim")))
                    .toList()) {
                folder.register(watcher, StandardWatchEventKinds.ENTRY_CREATE, StandardWatchEventKinds.ENTRY_MODIFY);
            }
        }
    }

    /** One entry for each write since the last call. Replacing a file by way of a draft counts once. */
    List<Path> since() {
        List<Path> written = new ArrayList<>();
        for (WatchKey key = watcher.poll(); key != null; key = watcher.poll()) {
            for (WatchEvent<?> event : key.pollEvents()) {
                Path file = ((Path) key.watchable()).resolve(String.valueOf(event.context()));
                if (!file.toString().endsWith(".new")) {
                    written.addAll(Collections.nCopies(event.count(), file));
                }
            }
            key.reset();
        }
        return written;
    }

    @Override
    public void close() throws IOException {
        watcher.close();
    }
}
