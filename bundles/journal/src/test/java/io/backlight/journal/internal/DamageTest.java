package io.backlight.journal.internal;

import static io.backlight.journal.internal.JournalFixture.names;
import static io.backlight.journal.internal.JournalFixture.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.journal.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
    @TempDir
    Path parent;

    private JournalFixture fixture;

    @BeforeEach
    void start() {
        fixture = new JournalFixture(parent, 100);
    }

    @Test
    void aTornLastLineIsSetAsideAndReportedOnce() throws IOException {
        fixture.add(2);
        fixture.add(1);
        Path file = fixture.files(".log").get(0);
        byte[] whole = Files.readAllBytes(file);
        byte[] torn = Arrays.copyOf(whole, whole.length - 20);
        Files.write(file, torn);
        fixture.crash();

        List<Event> events = fixture.drain("a");

        assertThat(names(events)).containsExactly("d1", "d2", "lost 1");
        assertThat(events.get(2).journal())
                .as("seq 3 may have been sent")
                .isNotEqualTo(events.get(0).journal());
        assertThat(fixture.journal.notes()).containsEntry("last", "d2");
        assertThat(fixture.files(".damaged"))
                .singleElement()
                .satisfies(aside -> assertThat(aside).hasBinaryContent(torn));
        fixture.restart();
        assertThat(names(fixture.drain("b"))).containsExactly("d1", "d2", "lost 1");
    }

    @Test
    void linesAfterDamageInAnOldFileAreKept() throws IOException {
        fixture.add(35);
        fixture.restart();
        Path file = fixture.files(".log").get(0);
        Files.writeString(file, Files.readString(file).replace("\"d4\"", "\"dX\""));

        List<String> expected = new ArrayList<>(range(1, 35, "lost 1"));
        expected.remove("d4");
        assertThat(names(fixture.drain("a"))).isEqualTo(expected);
        fixture.restart();
        assertThat(names(fixture.drain("b"))).isEqualTo(expected);
    }

    @Test
    void aFileCutToNothingIsCountedFromTheCheckpoint() throws IOException {
        fixture.add(14);
        fixture.restart();
        Files.write(fixture.files(".log").get(1), new byte[0]);

        assertThat(names(fixture.drain("a"))).isEqualTo(range(1, 10, "lost 4"));
    }

    @Test
    void aMissingFileIsReported() throws IOException {
        fixture.add(25);
        fixture.restart();
        Files.delete(fixture.files(".log").get(1));

        assertThat(names(fixture.drain("a"))).hasSize(16).endsWith("d25", "lost 10");
    }

    @Test
    void withoutItsCheckpointItRecoversTheNotesAndSendsEverythingAgain() throws IOException {
        fixture.add(25);
        fixture.drain("a");
        fixture.restart();
        Files.writeString(fixture.folder.resolve("checkpoint.json"), "{\"form");

        assertThat(fixture.journal.notes()).containsEntry("last", "d25");
        assertThat(names(fixture.drain("a"))).isEqualTo(range(1, 25));
        assertThat(fixture.files(".unreadable")).hasSize(1);
    }

    @Test
    void anyDamageToAnyFileLeavesEachEventDeliveredOrReported() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 60; round++) {
            JournalFixture each = new JournalFixture(parent.resolve("round" + round), 100);
            each.add(25);
            List<Event> before = each.open("witness").next(99);
            each.open("a").close();
            each.restart();
            Path file = each.files("").get(random.nextInt(4));
            byte[] bytes = Files.readAllBytes(file);
            int at = random.nextInt(bytes.length);
            switch (round % 3) {
                case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 512), (byte) 0);
                default -> bytes = Arrays.copyOf(bytes, at);
            }
            Files.write(file, bytes);
            each.add(1);

            List<Event> after = each.drain("a");

            long lost = after.stream()
                    .mapToLong(event ->
                            Objects.requireNonNullElse(event.occurrence().count(), 0L))
                    .sum();
            List<String> kept =
                    names(after).stream().filter(name -> name.startsWith("d")).toList();
            assertThat(range(1, 26)).as("round %d", round).containsSubsequence(kept);
            assertThat(kept.size() + lost).as("round %d", round).isEqualTo(26);
            assertThat(Stream.concat(before.stream(), after.stream())
                            .distinct()
                            .map(event -> event.journal() + event.seq()))
                    .as("no number stands for two events")
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void eventsFlowWhileTheDiskFailsAndAreStoredOnceItWorks() throws IOException {
        fixture.add(2);
        Path away = breakDisk();
        fixture.add(3);

        List<Event> events = fixture.drain("a");
        assertThat(names(events)).isEqualTo(range(1, 5));
        assertThat(events.get(2).journal()).isNotEqualTo(events.get(0).journal());
        assertThat(fixture.problems).singleElement().asString().contains("cannot be written", "Free some space");

        mendDisk(away);
        fixture.lane.advance(FileJournal.RETRY_DELAY);
        assertThat(fixture.problems).isEmpty();
        fixture.crash();
        assertThat(fixture.drain("b")).isEqualTo(events);
        assertThat(fixture.drain("a")).isEmpty();
        assertThat(fixture.journal.notes()).containsEntry("last", "d5");
    }

    @Test
    void numbersThatTheDiskNeverSawAreNotUsedAgain() throws IOException {
        fixture.add(2);
        Path away = breakDisk();
        fixture.add(3);
        List<Event> events = new ArrayList<>(fixture.drain("a"));
        mendDisk(away);
        fixture.crash();
        fixture.add(3);
        events.addAll(fixture.drain("a"));

        assertThat(events.stream().distinct().map(event -> event.journal() + event.seq()))
                .hasSize(8)
                .doesNotHaveDuplicates();
    }

    @Test
    void memoryIsBoundedWhileTheDiskFails() throws IOException {
        fixture.add(2);
        Path away = breakDisk();
        fixture.add(300);
        mendDisk(away);
        fixture.lane.advance(FileJournal.RETRY_DELAY);
        fixture.restart();

        assertThat(names(fixture.drain("a"))).isEqualTo(range(203, 302, "lost 202"));
    }

    /** Puts a file in the folder's place, which stops even root from writing. */
    private Path breakDisk() throws IOException {
        Path away = Files.move(fixture.folder, parent.resolve("away"));
        Files.createFile(fixture.folder);
        return away;
    }

    private void mendDisk(Path away) throws IOException {
        Files.delete(fixture.folder);
        Files.move(away, fixture.folder);
    }
}
