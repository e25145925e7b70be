package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.api.fault.Fault;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Sandbox;
import io.backlight.journal.standalone.StandaloneJournal;
import io.backlight.support.event.EventJson;
import io.backlight.support.json.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;

/** What one more synced event costs a full journal, beside the same in H2's MVStore. */
public final class JournalCost {
    static final int CAPACITY = 100_000;

    private static final int SYNCED_EVENTS = 3000;

    private JournalCost() {}

    public static void measure(Report report) {
        Path ours = Sandbox.folder("journal");
        Journal journal = filled(ours);
        report.figure(
                "A synced event in a full journal",
                cost(
                        ours,
                        number -> journal.append(List.of(occurrence(number)), Map.of())
                                .toCompletableFuture()
                                .join()));

        Path theirs = Sandbox.folder("mvstore");
        try (MVStore store = new MVStore.Builder()
                .fileName(theirs.resolve("events").toString())
                .autoCommitDisabled()
                .open()) {
            // Every commit is synced, so freed space can be used again at once.
            store.setRetentionTime(0);
            MVMap<Integer, byte[]> events = store.openMap("events");
            for (int number = 0; number < CAPACITY; number++) {
                events.put(number, encoded(number));
            }
            store.commit();
            store.sync();
            report.figure("The same in H2 MVStore", cost(theirs, number -> {
                events.put(CAPACITY + number, encoded(CAPACITY + number));
                events.remove(number);
                store.commit();
                store.sync();
            }));
        }
    }

    /** Fills the journal of a data folder with the journal's own code, one event to an append as faults come. */
    static Journal filled(Path data) {
        Journal journal = StandaloneJournal.open(data, CAPACITY, problems -> problems.forEach(System.err::println));
        for (int number = 0; number < CAPACITY; number++) {
            journal.append(List.of(occurrence(number)), Map.of());
        }
        journal.append(List.of(), Map.of()).toCompletableFuture().join();
        return journal;
    }

    private static String cost(Path folder, IntConsumer append) {
        Samples samples = new Samples();
        long before = bytesWritten();
        for (int number = 0; number < SYNCED_EVENTS; number++) {
            long start = System.nanoTime();
            append.accept(number);
            samples.add(Samples.since(start));
        }
        return text(
                "%.2f ms (median), %.1f kB sent to the disk; %.0f MB of files",
                samples.median(), (bytesWritten() - before) / 1e3 / SYNCED_EVENTS, size(folder) / 1e6);
    }

    private static Occurrence occurrence(int number) {
        return new Occurrence(Instant.now(), "lobby", Fault.ofChannel(3), number % 2 == 0, null, null);
    }

    private static byte[] encoded(int number) {
        return Json.write(EventJson.members(new Event("0123456789abcdef", number, occurrence(number)), "gw"));
    }

    private static long bytesWritten() {
        return ProcessUsage.field(Sandbox.io(() -> Files.readAllLines(Path.of("/proc/self/io"))), "write_bytes");
    }

    private static long size(Path folder) {
        return Sandbox.io(() -> {
            try (Stream<Path> files = Files.walk(folder)) {
                return files.mapToLong(file -> file.toFile().length()).sum();
            }
        });
    }
}
