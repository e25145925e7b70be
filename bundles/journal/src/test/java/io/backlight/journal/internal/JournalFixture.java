package io.backlight.journal.internal;

import io.backlight.api.config.Problem;
import io.backlight.api.fault.Fault;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A journal in a folder on fake time, which a test can stop cleanly or abandon as a crash would. */
final class JournalFixture {
    static final Instant TIME = Instant.parse("2026-01-31T12:00:00.123Z");

    final Path folder;
    ManualLane lane;
    FileJournal journal;
    List<Problem> problems = List.of();

    private final int capacity;
    private int added;

    JournalFixture(Path parent, int capacity) {
        this.folder = parent.resolve("journal");
        this.capacity = capacity;
        crash();
    }

    /** Starts a new journal on the folder, without the old one getting to write anything more. */
    void crash() {
        lane = new ManualLane();
        journal = new FileJournal(folder, capacity, lane, () -> TIME, shown -> problems = shown);
    }

    void restart() {
        journal.close();
        crash();
    }

    /** Appends events one by one, for the displays d1, d2 and so on, each with a note that names it. */
    void add(int count) {
        for (int i = 0; i < count; i++) {
            String display = "d" + ++added;
            journal.append(
                    List.of(new Occurrence(TIME, display, Fault.ofChannel(3), true, null, null)),
                    Map.of("last", display));
        }
        lane.run();
    }

    Journal.Cursor open(String consumer) {
        return journal.open(consumer, () -> {});
    }

    /** Reads and acknowledges all there is, with any report that the reading gives rise to. */
    List<Event> drain(String consumer) {
        List<Event> all = new ArrayList<>();
        try (Journal.Cursor cursor = open(consumer)) {
            List<Event> some;
            do {
                lane.run();
                some = cursor.next(7);
                some.forEach(cursor::acknowledge);
                all.addAll(some);
            } while (!some.isEmpty());
        }
        return all;
    }

    List<Path> files(String suffix) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    /** Each event as its display's name, or as "lost n". */
    static List<String> names(List<Event> events) {
        return events.stream()
                .map(Event::occurrence)
                .map(each -> each.display() == null ? "lost " + each.count() : each.display())
                .toList();
    }

    static List<String> range(int first, int last, String... then) {
        return Stream.concat(IntStream.rangeClosed(first, last).mapToObj(n -> "d" + n), Stream.of(then))
                .toList();
    }
}
