package io.backlight.journal.internal;

import static io.backlight.journal.internal.Rig.names;
import static io.backlight.journal.internal.Rig.range;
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

    private Rig rig;

    @BeforeEach
    void start() {
        rig = new Rig(parent, 100);
    }

    @Test
    void aTornLastLineIsSetAsideAndReportedOnce() throws IOException {
        rig.add(2);
        rig.add(1);
        Path file = rig.files(".log").get(0);
        byte[] whole = Files.readAllBytes(file);
        byte[] torn = Arrays.copyOf(whole, whole.length - 20);
        Files.write(file, torn);
        rig.crash();

        List<Event> events = rig.drain("a");

        assertThat(names(events)).containsExactly("d1", "d2", "lost 1");
        assertThat(events.get(2).journal())
                .as("seq 3 may have been sent")
                .isNotEqualTo(events.get(0).journal());
        assertThat(rig.journal.notes()).containsEntry("last", "d2");
        assertThat(rig.files(".damaged"))
                .singleElement()
                .satisfies(aside -> assertThat(aside).hasBinaryContent(torn));
        rig.restart();
        assertThat(names(rig.drain("b"))).containsExactly("d1", "d2", "lost 1");
    }

    @Test
    void linesAfterDamageInAnOldFileAreKept() throws IOException {
        rig.add(35);
        rig.restart();
        Path file = rig.files(".log").get(0);
        Files.writeString(file, Files.readString(file).replace("\"d4\"", "\"dX\""));

        List<String> expected = new ArrayList<>(range(1, 35, "lost 1"));
        expected.remove("d4");
        assertThat(names(rig.drain("a"))).isEqualTo(expected);
        rig.restart();
        assertThat(names(rig.drain("b"))).isEqualTo(expected);
    }

    @Test
    void aFileCutToNothingIsCountedFromTheCheckpoint() throws IOException {
        rig.add(14);
        rig.restart();
        Files.write(rig.files(".log").get(1), new byte[0]);

        assertThat(names(rig.drain("a"))).isEqualTo(range(1, 10, "lost 4"));
    }

    @Test
    void aMissingFileIsReported() throws IOException {
        rig.add(25);
        rig.restart();
        Files.delete(rig.files(".log").get(1));

        assertThat(names(rig.drain("a"))).hasSize(16).endsWith("d25", "lost 10");
    }

    @Test
    void withoutItsCheckpointItRecoversTheNotesAndSendsEverythingAgain() throws IOException {
        rig.add(25);
        rig.drain("a");
        rig.restart();
        Files.writeString(rig.folder.resolve("checkpoint.json"), "{\"form");

        assertThat(rig.journal.notes()).containsEntry("last", "d25");
        assertThat(names(rig.drain("a"))).isEqualTo(range(1, 25));
        assertThat(rig.files(".unreadable")).hasSize(1);
    }

    @Test
    void anyDamageToAnyFileLeavesEachEventDeliveredOrReported() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 60; round++) {
            Rig each = new Rig(parent.resolve("round" + round), 100);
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
        rig.add(2);
        Path away = breakDisk();
        rig.add(3);

        List<Event> events = rig.drain("a");
        assertThat(names(events)).isEqualTo(range(1, 5));
        assertThat(events.get(2).journal()).isNotEqualTo(events.get(0).journal());
        assertThat(rig.problems).singleElement().asString().contains("cannot be written", "Free some space");

        mendDisk(away);
        rig.lane.advance(FileJournal.RETRY_DELAY);
        assertThat(rig.problems).isEmpty();
        rig.crash();
        assertThat(rig.drain("b")).isEqualTo(events);
        assertThat(rig.drain("a")).isEmpty();
        assertThat(rig.journal.notes()).containsEntry("last", "d5");
    }

    @Test
    void numbersThatTheDiskNeverSawAreNotUsedAgain() throws IOException {
        rig.add(2);
        Path away = breakDisk();
        rig.add(3);
        List<Event> events = new ArrayList<>(rig.drain("a"));
        mendDisk(away);
        rig.crash();
        rig.add(3);
        events.addAll(rig.drain("a"));

        assertThat(events.stream().distinct().map(event -> event.journal() + event.seq()))
                .hasSize(8)
                .doesNotHaveDuplicates();
    }

    @Test
    void memoryIsBoundedWhileTheDiskFails() throws IOException {
        rig.add(2);
        Path away = breakDisk();
        rig.add(300);
        mendDisk(away);
        rig.lane.advance(FileJournal.RETRY_DELAY);
        rig.restart();

        assertThat(names(rig.drain("a"))).isEqualTo(range(203, 302, "lost 202"));
    }

    /** Puts a file in the folder's place, which stops even root from writing. */
    private Path breakDisk() throws IOException {
        Path away = Files.move(rig.folder, parent.resolve("away"));
        Files.createFile(rig.folder);
        return away;
    }

    private void mendDisk(Path away) throws IOException {
        Files.delete(rig.folder);
        Files.move(away, rig.folder);
    }
}
